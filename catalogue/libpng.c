#include <png.h>
#include <string.h>

int main(void) {
  const unsigned char pixels[6] = {255, 0, 0, 10, 20, 30};
  unsigned char file[512], decoded[6];
  png_alloc_size_t size = sizeof file;
  png_image out = {.version = PNG_IMAGE_VERSION, .width = 2, .height = 1, .format = PNG_FORMAT_RGB};
  png_image in = {.version = PNG_IMAGE_VERSION};
  if (!png_image_write_to_memory(&out, file, &size, 0, pixels, 0, NULL)) return 1;
  if (!png_image_begin_read_from_memory(&in, file, size) || PNG_IMAGE_SIZE(in) != sizeof decoded) return 2;
  if (!png_image_finish_read(&in, NULL, decoded, 0, NULL)) return 3;
  return memcmp(pixels, decoded, sizeof pixels) != 0;
}
