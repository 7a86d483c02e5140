#include <string.h>
#include <zstd.h>

int main(void) {
  char text[1000], packed[1000], unpacked[1000];
  memset(text, 'a', sizeof text);
  if (ZSTD_versionNumber() != ZSTD_VERSION_NUMBER) return 1;
  size_t packed_size = ZSTD_compress(packed, sizeof packed, text, sizeof text, 3);
  if (ZSTD_isError(packed_size) || packed_size > 100) return 2;
  if (ZSTD_decompress(unpacked, sizeof unpacked, packed, packed_size) != sizeof text) return 3;
  return memcmp(text, unpacked, sizeof text) == 0 ? 0 : 4;
}
