#include <mbedtls/ssl.h>
#include <mbedtls/version.h>
#include <psa/crypto.h>
#include <string.h>

int main(void) {
  uint8_t digest[32];
  size_t size;
  mbedtls_ssl_config config;
  if (mbedtls_version_get_number() != MBEDTLS_VERSION_NUMBER || psa_crypto_init() != PSA_SUCCESS) return 1;
  if (psa_hash_compute(PSA_ALG_SHA_256, (const uint8_t *)"abc", 3, digest, sizeof digest, &size)) return 2;
  if (memcmp(digest, "\xba\x78\x16\xbf", 4) != 0) return 3;
  mbedtls_ssl_config_init(&config);
  return mbedtls_ssl_config_defaults(&config, MBEDTLS_SSL_IS_CLIENT, MBEDTLS_SSL_TRANSPORT_STREAM, 0) ? 4 : 0;
}
