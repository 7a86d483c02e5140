#include <curl/curl.h>
#include <string.h>

int main(void) {
  int wanted = 0, has_ssh = 0, has_ares = 0;
#ifdef NEEDY_FEATURE_SSL
  wanted |= CURL_VERSION_SSL;
#endif
#ifdef NEEDY_FEATURE_ZLIB
  wanted |= CURL_VERSION_LIBZ;
#endif
#ifdef NEEDY_FEATURE_HTTP2
  wanted |= CURL_VERSION_HTTP2;
#endif
#ifdef NEEDY_FEATURE_ZSTD
  wanted |= CURL_VERSION_ZSTD;
#endif
#ifdef NEEDY_FEATURE_BROTLI
  wanted |= CURL_VERSION_BROTLI;
#endif
#ifdef NEEDY_FEATURE_SSH
  has_ssh = 1;
#endif
#ifdef NEEDY_FEATURE_C_ARES
  has_ares = 1;
#endif
  const int optional = CURL_VERSION_SSL | CURL_VERSION_LIBZ | CURL_VERSION_HTTP2 | CURL_VERSION_ZSTD |
                       CURL_VERSION_BROTLI | CURL_VERSION_IDN | CURL_VERSION_PSL | CURL_VERSION_GSSAPI;

  if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) return 1;
  const curl_version_info_data *info = curl_version_info(CURLVERSION_NOW);
  if (info->version_num != LIBCURL_VERSION_NUM || (info->features & optional) != wanted) return 2;
  if ((info->libssh_version != NULL) != has_ssh || (info->ares != NULL) != has_ares) return 3;
  /* The place of the building machine's certificates must not be compiled in. */
  if (info->cainfo || info->capath) return 4;

  CURL *handle = curl_easy_init();
  const char *escaped = handle ? curl_easy_escape(handle, "a b", 0) : NULL;
  return escaped && strcmp(escaped, "a%20b") == 0 ? 0 : 5;
}
