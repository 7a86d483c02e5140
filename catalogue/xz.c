#include <lzma.h>
#include <string.h>

int main(void) {
  uint8_t text[1000], packed[1000], unpacked[1000];
  size_t packed_size = 0, consumed = 0, unpacked_size = 0;
  uint64_t memory = UINT64_MAX;
  memset(text, 'a', sizeof text);
  if (lzma_version_number() != LZMA_VERSION) return 1;
  if (lzma_easy_buffer_encode(1, LZMA_CHECK_CRC64, NULL, text, sizeof text, packed, &packed_size, sizeof packed))
    return 2;
  if (lzma_stream_buffer_decode(&memory, 0, NULL, packed, &consumed, packed_size, unpacked, &unpacked_size, 1000))
    return 3;
  return unpacked_size == sizeof text && memcmp(text, unpacked, sizeof text) == 0 ? 0 : 4;
}
