#include <string.h>
#include <zlib.h>

int main(void) {
  unsigned char text[1000], packed[1000], unpacked[1000];
  uLongf packed_size = sizeof packed, unpacked_size = sizeof unpacked;
  memset(text, 'a', sizeof text);
  if (strcmp(zlibVersion(), ZLIB_VERSION) != 0) return 1;
  if (compress(packed, &packed_size, text, sizeof text) != Z_OK || packed_size > 100) return 2;
  if (uncompress(unpacked, &unpacked_size, packed, packed_size) != Z_OK) return 3;
  return unpacked_size == sizeof text && memcmp(text, unpacked, sizeof text) == 0 ? 0 : 4;
}
