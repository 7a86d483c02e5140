#include <sodium.h>
#include <string.h>

int main(void) {
  unsigned char public_key[crypto_sign_PUBLICKEYBYTES], secret_key[crypto_sign_SECRETKEYBYTES];
  unsigned char signature[crypto_sign_BYTES], text[] = "hello";
  if (sodium_init() < 0 || strcmp(sodium_version_string(), SODIUM_VERSION_STRING) != 0) return 1;
  crypto_sign_keypair(public_key, secret_key);
  crypto_sign_detached(signature, NULL, text, sizeof text, secret_key);
  if (crypto_sign_verify_detached(signature, text, sizeof text, public_key) != 0) return 2;
  text[0] = 'j';
  return crypto_sign_verify_detached(signature, text, sizeof text, public_key) != 0 ? 0 : 3;
}
