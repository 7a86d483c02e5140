#include <event2/event.h>
#include <event2/http.h>
#include <event2/thread.h>
#ifdef NEEDY_FEATURE_OPENSSL
#include <event2/bufferevent.h>
#include <event2/bufferevent_ssl.h>
#endif

static void count(evutil_socket_t socket, short what, void *calls) {
  (void)socket;
  if (what == EV_TIMEOUT) ++*(int *)calls;
}

int main(void) {
  int calls = 0;
#if defined NEEDY_FEATURE_THREAD && !defined _WIN32
  if (evthread_use_pthreads() != 0) return 1;
#endif
  struct event_base *base = event_base_new();
  if (!base || event_get_version_number() != LIBEVENT_VERSION_NUMBER) return 2;
  if (event_base_once(base, -1, EV_TIMEOUT, count, &calls, NULL) || event_base_dispatch(base) < 0 || calls != 1)
    return 3;
  if (evhttp_uri_get_port(evhttp_uri_parse("http://example.com:8080/")) != 8080) return 4;
#ifdef NEEDY_FEATURE_OPENSSL
  /* A plain socket has no TLS session. */
  if (bufferevent_openssl_get_ssl(bufferevent_socket_new(base, -1, 0))) return 5;
#endif
  return 0;
}
