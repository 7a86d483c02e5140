#include <brotli/decode.h>
#include <brotli/encode.h>
#include <string.h>

int main(void) {
  uint8_t text[1000], packed[1000], unpacked[1000];
  size_t packed_size = sizeof packed, unpacked_size = sizeof unpacked;
  memset(text, 'a', sizeof text);
  if (!BrotliEncoderCompress(9, BROTLI_DEFAULT_WINDOW, BROTLI_MODE_TEXT, sizeof text, text, &packed_size, packed))
    return 1;
  if (packed_size > 100) return 2;
  if (BrotliDecoderDecompress(packed_size, packed, &unpacked_size, unpacked) != BROTLI_DECODER_RESULT_SUCCESS) return 3;
  return unpacked_size == sizeof text && memcmp(text, unpacked, sizeof text) == 0 ? 0 : 4;
}
