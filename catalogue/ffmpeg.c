#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#ifdef NEEDY_FEATURE_SWRESAMPLE
#include <libswresample/swresample.h>
#endif
#ifdef NEEDY_FEATURE_SWSCALE
#include <libswscale/swscale.h>
#endif

int main(void) {
  if (!av_find_input_format("matroska") || !avcodec_find_decoder(AV_CODEC_ID_H264)) return 1;

  AVCodecContext *decoder = avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_PCM_S16LE));
  AVPacket *packet = av_packet_alloc();
  AVFrame *frame = av_frame_alloc();
  decoder->sample_rate = 8000;
  av_channel_layout_default(&decoder->ch_layout, 1);
  if (avcodec_open2(decoder, NULL, NULL) < 0 || av_new_packet(packet, 2) < 0) return 2;
  packet->data[0] = 0x34;
  packet->data[1] = 0x12;
  if (avcodec_send_packet(decoder, packet) < 0 || avcodec_receive_frame(decoder, frame) < 0) return 3;
  if (frame->nb_samples != 1 || *(int16_t *)frame->data[0] != 0x1234) return 4;

#ifdef NEEDY_FEATURE_SWRESAMPLE
  SwrContext *converter = NULL;
  const AVChannelLayout *mono = &decoder->ch_layout;
  swr_alloc_set_opts2(&converter, mono, AV_SAMPLE_FMT_FLT, 16000, mono, AV_SAMPLE_FMT_S16, 8000, 0, NULL);
  if (swr_init(converter) < 0) return 5;
#endif
#ifdef NEEDY_FEATURE_SWSCALE
  if (!sws_getContext(32, 32, AV_PIX_FMT_YUV420P, 16, 16, AV_PIX_FMT_RGB24, SWS_BILINEAR, NULL, NULL, NULL)) return 6;
#endif
#ifndef NEEDY_FEATURE_EVERYTHING
  if (avcodec_find_decoder(AV_CODEC_ID_CINEPAK)) return 7;
#endif
  return 0;
}
