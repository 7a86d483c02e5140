#include <FLAC++/encoder.h>

#include <string>
#include <vector>

struct Encoder : FLAC::Encoder::Stream {
  std::string file;
  FLAC__StreamEncoderWriteStatus write_callback(const FLAC__byte *bytes, size_t size, uint32_t, uint32_t) override {
    file.append(bytes, bytes + size);
    return FLAC__STREAM_ENCODER_WRITE_STATUS_OK;
  }
};

int main() {
  std::vector<FLAC__int32> sound(2000);
  for (size_t i = 0; i < sound.size(); i++) sound[i] = i % 100;
  Encoder encoder;
  encoder.set_channels(1);
  encoder.set_verify(true); // The encoder decodes what it wrote, and compares.
  if (!FLAC_API_SUPPORTS_OGG_FLAC || encoder.init() != FLAC__STREAM_ENCODER_INIT_STATUS_OK) return 1;
  if (!encoder.process_interleaved(sound.data(), sound.size()) || !encoder.finish()) return 2;
  return encoder.file.compare(0, 4, "fLaC") != 0;
}
