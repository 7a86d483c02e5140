#include <opus.h>

enum { RATE = 48000, FRAME = 960 };

int main(void) {
  opus_int16 sound[FRAME], decoded[FRAME];
  unsigned char packet[1000];
  int error, loudest = 0;
  for (int i = 0; i < FRAME; i++) sound[i] = i % 100 < 50 ? 8000 : -8000;
  OpusEncoder *encoder = opus_encoder_create(RATE, 1, OPUS_APPLICATION_AUDIO, &error);
  OpusDecoder *decoder = opus_decoder_create(RATE, 1, &error);
  if (!encoder || !decoder) return 1;
  int size = opus_encode(encoder, sound, FRAME, packet, sizeof packet);
  if (size <= 0 || opus_decode(decoder, packet, size, decoded, FRAME, 0) != FRAME) return 2;
  for (int i = 0; i < FRAME; i++) loudest = decoded[i] > loudest ? decoded[i] : loudest;
  return loudest < 4000;
}
