#include <libdeflate.h>
#include <string.h>

int main(void) {
  char text[1000], packed[1000], unpacked[1000];
  memset(text, 'a', sizeof text);
  struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(6);
  struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
  size_t packed_size = libdeflate_gzip_compress(compressor, text, sizeof text, packed, sizeof packed);
  if (packed_size == 0 || packed_size > 100) return 1;
  if (libdeflate_gzip_decompress(decompressor, packed, packed_size, unpacked, sizeof unpacked, NULL)) return 2;
  libdeflate_free_compressor(compressor);
  libdeflate_free_decompressor(decompressor);
  return memcmp(text, unpacked, sizeof text) == 0 ? 0 : 3;
}
