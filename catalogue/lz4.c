#include <lz4.h>
#include <string.h>

int main(void) {
  char text[1000], packed[1000], unpacked[1000];
  memset(text, 'a', sizeof text);
  if (LZ4_versionNumber() != LZ4_VERSION_NUMBER) return 1;
  int packed_size = LZ4_compress_default(text, packed, sizeof text, sizeof packed);
  if (packed_size <= 0 || packed_size > 100) return 2;
  if (LZ4_decompress_safe(packed, unpacked, packed_size, sizeof unpacked) != sizeof text) return 3;
  return memcmp(text, unpacked, sizeof text) == 0 ? 0 : 4;
}
