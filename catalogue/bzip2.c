#include <bzlib.h>
#include <string.h>

int main(void) {
  char text[1000], packed[1000], unpacked[1000];
  unsigned packed_size = sizeof packed, unpacked_size = sizeof unpacked;
  memset(text, 'a', sizeof text);
  if (BZ2_bzBuffToBuffCompress(packed, &packed_size, text, sizeof text, 1, 0, 0) != BZ_OK) return 1;
  if (memcmp(packed, "BZh1", 4) != 0) return 2;
  if (BZ2_bzBuffToBuffDecompress(unpacked, &unpacked_size, packed, packed_size, 0, 0) != BZ_OK) return 3;
  return unpacked_size == sizeof text && memcmp(text, unpacked, sizeof text) == 0 ? 0 : 4;
}
