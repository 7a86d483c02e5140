#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_PNG
#define STBI_ONLY_PNM
#define STBI_NO_LINEAR
#include <stb_image.h>

#define STB_SPRINTF_IMPLEMENTATION
#include <stb/stb_sprintf.h>

int main(void) {
  char file[32];
  int width, height, channels;
  int size = stbsp_snprintf(file, sizeof file, "P5 %d %d 255\nAB", 2, 1);
  stbi_uc *pixels = stbi_load_from_memory((stbi_uc *)file, size, &width, &height, &channels, 0);
  return !pixels || width != 2 || height != 1 || pixels[1] != 'B';
}
