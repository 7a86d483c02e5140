#include <string.h>
#include <webp/decode.h>
#include <webp/demux.h>
#include <webp/encode.h>
#include <webp/mux.h>

int main(void) {
  const uint8_t pixels[6] = {255, 0, 0, 10, 20, 30};
  uint8_t *file;
  int width, height;
  size_t size = WebPEncodeLosslessRGB(pixels, 2, 1, sizeof pixels, &file);
  uint8_t *decoded = WebPDecodeRGB(file, size, &width, &height);
  if (!decoded || width != 2 || memcmp(pixels, decoded, sizeof pixels) != 0) return 1;

  const WebPData data = {file, size};
  if (WebPDemuxGetI(WebPDemux(&data), WEBP_FF_FRAME_COUNT) != 1) return 2;
  return WebPMuxGetCanvasSize(WebPMuxCreate(&data, 0), &width, &height) != WEBP_MUX_OK || height != 1;
}
