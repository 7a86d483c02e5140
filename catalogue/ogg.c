#include <ogg/ogg.h>
#include <string.h>

int main(void) {
  ogg_stream_state out, in;
  ogg_page page;
  ogg_packet sent = {.packet = (unsigned char *)"hello", .bytes = 5, .b_o_s = 1}, received;
  if (ogg_stream_init(&out, 7) || ogg_stream_packetin(&out, &sent) || !ogg_stream_flush(&out, &page)) return 1;
  if (ogg_stream_init(&in, 7) || ogg_stream_pagein(&in, &page) || ogg_stream_packetout(&in, &received) != 1) return 2;
  return received.bytes != 5 || memcmp(received.packet, "hello", 5) != 0;
}
