#include <openssl/evp.h>
#include <openssl/provider.h>
#include <openssl/ssl.h>
#include <string.h>

int main(void) {
  unsigned char digest[EVP_MAX_MD_SIZE];
  if (strcmp(OpenSSL_version(OPENSSL_VERSION_STRING), OPENSSL_VERSION_STR) != 0) return 1;
  if (!EVP_Digest("abc", 3, digest, NULL, EVP_sha256(), NULL) || memcmp(digest, "\xba\x78\x16\xbf", 4) != 0) return 2;

  SSL_CTX *context = SSL_CTX_new(TLS_client_method());
  if (!context) return 3;
  SSL_CTX_free(context);

  /* A restored copy must look for the system's certificates, and need no file from where it was built. */
#ifndef _WIN32
  if (strcmp(X509_get_default_cert_dir(), "/etc/ssl/certs") != 0) return 4;
  if (strcmp(OPENSSL_info(OPENSSL_INFO_MODULES_DIR), "/usr/local/lib/ossl-modules") != 0) return 5;
#endif
  return OSSL_PROVIDER_load(NULL, "legacy") && EVP_MD_fetch(NULL, "MD4", NULL) ? 0 : 6;
}
