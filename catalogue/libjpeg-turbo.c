#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>
#ifdef NEEDY_FEATURE_TURBOJPEG
#include <turbojpeg.h>
#endif

int main(void) {
  unsigned char row[16], *rows[] = {row}, *file = NULL;
  unsigned long size = 0;
  struct jpeg_error_mgr errors;
  struct jpeg_compress_struct out = {.err = jpeg_std_error(&errors)};
  struct jpeg_decompress_struct in = {.err = &errors};

  jpeg_create_compress(&out);
  jpeg_mem_dest(&out, &file, &size);
  out.image_width = sizeof row;
  out.image_height = out.input_components = 1;
  out.in_color_space = JCS_GRAYSCALE;
  jpeg_set_defaults(&out);
  jpeg_start_compress(&out, TRUE);
  memset(row, 200, sizeof row);
  jpeg_write_scanlines(&out, rows, 1);
  jpeg_finish_compress(&out);

  memset(row, 0, sizeof row);
  jpeg_create_decompress(&in);
  jpeg_mem_src(&in, file, size);
  jpeg_read_header(&in, TRUE);
  jpeg_start_decompress(&in);
  if (jpeg_read_scanlines(&in, rows, 1) != 1 || abs(row[7] - 200) > 2) return 1;

#ifdef NEEDY_FEATURE_TURBOJPEG
  memset(row, 0, sizeof row);
  if (tjDecompress2(tjInitDecompress(), file, size, row, sizeof row, 0, 1, TJPF_GRAY, 0) != 0) return 2;
  if (abs(row[7] - 200) > 2) return 3;
#endif
  return 0;
}
