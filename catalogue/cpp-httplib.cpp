#include <httplib.h>

#include <string>
#include <thread>

#if defined NEEDY_FEATURE_OPENSSL != defined CPPHTTPLIB_OPENSSL_SUPPORT || \
    defined NEEDY_FEATURE_ZLIB != defined CPPHTTPLIB_ZLIB_SUPPORT ||       \
    defined NEEDY_FEATURE_BROTLI != defined CPPHTTPLIB_BROTLI_SUPPORT
#error The definitions of the library do not match its features.
#endif

static const std::string text(1000, 'a');

static bool fetches(int port, const std::string &encoding) {
  const auto response = httplib::Client("127.0.0.1", port).Get("/", {{"Accept-Encoding", encoding}});
  return response && response->body == text && response->get_header_value("Content-Encoding", "identity") == encoding;
}

int main() {
  httplib::Server server;
  server.Get("/", [](const auto &, httplib::Response &response) { response.set_content(text, "text/plain"); });
  const int port = server.bind_to_any_port("127.0.0.1");
  if (port < 0) return 1;
  std::thread listener([&] { server.listen_after_bind(); });
  server.wait_until_ready();

  bool works = fetches(port, "identity");
#ifdef NEEDY_FEATURE_ZLIB
  works = works && fetches(port, "gzip");
#endif
#ifdef NEEDY_FEATURE_BROTLI
  works = works && fetches(port, "br");
#endif
#ifdef NEEDY_FEATURE_OPENSSL
  works = works && httplib::SSLClient("127.0.0.1", port).is_valid();
#endif
  server.stop();
  listener.join();
  return works ? 0 : 2;
}
