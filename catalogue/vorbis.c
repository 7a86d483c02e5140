#include <vorbis/vorbisenc.h>
#include <vorbis/vorbisfile.h>

int main(void) {
  vorbis_info written, read;
  vorbis_comment comment;
  vorbis_dsp_state encoder;
  ogg_packet headers[3];
  vorbis_info_init(&written);
  vorbis_info_init(&read);
  vorbis_comment_init(&comment);
  if (vorbis_encode_init_vbr(&written, 2, 44100, 0.4f) || vorbis_analysis_init(&encoder, &written)) return 1;
  if (vorbis_analysis_headerout(&encoder, &comment, &headers[0], &headers[1], &headers[2])) return 2;
  if (vorbis_synthesis_headerin(&read, &comment, &headers[0]) || read.rate != 44100 || read.channels != 2) return 3;

  OggVorbis_File file;
  return ov_test_callbacks(NULL, &file, "not Vorbis", 10, (ov_callbacks){0}) >= 0;
}
