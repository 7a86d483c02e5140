#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tiffio.h>

/* Writes a grey image with one kind of compression, and says whether it reads back. */
static int works(int compression) {
  unsigned char pixels[16 * 16 * 3];
  if (!TIFFIsCODECConfigured(compression)) return 0;
  TIFF *file = TIFFOpen("test.tiff", "w");
  TIFFSetField(file, TIFFTAG_IMAGEWIDTH, 16);
  TIFFSetField(file, TIFFTAG_IMAGELENGTH, 16);
  TIFFSetField(file, TIFFTAG_ROWSPERSTRIP, 16);
  TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, 8);
  TIFFSetField(file, TIFFTAG_SAMPLESPERPIXEL, 3);
  TIFFSetField(file, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  TIFFSetField(file, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
  TIFFSetField(file, TIFFTAG_COMPRESSION, compression);
  memset(pixels, 100, sizeof pixels);
  TIFFWriteEncodedStrip(file, 0, pixels, sizeof pixels);
  TIFFClose(file);

  memset(pixels, 0, sizeof pixels);
  if (!(file = TIFFOpen("test.tiff", "r"))) return 0;
  TIFFReadEncodedStrip(file, 0, pixels, sizeof pixels);
  TIFFClose(file);
  remove("test.tiff");
  return abs(pixels[50] - 100) < 5;
}

#ifndef NEEDY_FEATURE_ZLIB
#define NEEDY_FEATURE_ZLIB 0
#endif
#ifndef NEEDY_FEATURE_JPEG
#define NEEDY_FEATURE_JPEG 0
#endif
#ifndef NEEDY_FEATURE_LZMA
#define NEEDY_FEATURE_LZMA 0
#endif
#ifndef NEEDY_FEATURE_ZSTD
#define NEEDY_FEATURE_ZSTD 0
#endif
#ifndef NEEDY_FEATURE_WEBP
#define NEEDY_FEATURE_WEBP 0
#endif

int main(void) {
  if (!works(COMPRESSION_LZW)) return 1;
  if (works(COMPRESSION_ADOBE_DEFLATE) != NEEDY_FEATURE_ZLIB) return 2;
  if (works(COMPRESSION_JPEG) != NEEDY_FEATURE_JPEG) return 3;
  if (works(COMPRESSION_LZMA) != NEEDY_FEATURE_LZMA) return 4;
  if (works(COMPRESSION_ZSTD) != NEEDY_FEATURE_ZSTD) return 5;
  if (works(COMPRESSION_WEBP) != NEEDY_FEATURE_WEBP) return 6;
  return 0;
}
