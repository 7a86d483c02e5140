#include <nghttp2/nghttp2.h>
#include <string.h>

int main(void) {
  nghttp2_session_callbacks *callbacks;
  nghttp2_session *session;
  const uint8_t *data;
  if (nghttp2_version(0)->version_num != NGHTTP2_VERSION_NUM) return 1;
  if (nghttp2_session_callbacks_new(&callbacks) || nghttp2_session_client_new(&session, callbacks, NULL)) return 2;
  /* A client begins with the protocol's fixed greeting. */
  return nghttp2_session_mem_send(session, &data) == 24 && memcmp(data, "PRI * HTTP/2.0", 14) == 0 ? 0 : 3;
}
