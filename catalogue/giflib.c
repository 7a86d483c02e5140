#include <gif_lib.h>
#include <string.h>

int main(void) {
  const GifColorType colors[2] = {{0, 0, 0}, {200, 100, 50}};
  GifPixelType row[4] = {0, 1, 1, 0};
  int error;

  GifFileType *gif = EGifOpenFileName("row.gif", false, &error);
  if (!gif || EGifPutScreenDesc(gif, 4, 1, 8, 0, GifMakeMapObject(2, colors)) != GIF_OK) return 1;
  if (EGifPutImageDesc(gif, 0, 0, 4, 1, false, NULL) != GIF_OK || EGifPutLine(gif, row, 4) != GIF_OK) return 2;
  if (EGifCloseFile(gif, &error) != GIF_OK) return 3;

  gif = DGifOpenFileName("row.gif", &error);
  if (!gif || DGifSlurp(gif) != GIF_OK || gif->ImageCount != 1) return 4;
  if (memcmp(gif->SavedImages[0].RasterBits, row, 4) != 0 || gif->SColorMap->Colors[1].Red != 200) return 5;
  return DGifCloseFile(gif, &error) == GIF_OK ? 0 : 6;
}
