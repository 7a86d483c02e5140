#include <ares.h>
#include <string.h>

int main(void) {
  int version;
  unsigned char address[16];
  char text[64];
  if (ares_library_init(ARES_LIB_INIT_ALL) != ARES_SUCCESS) return 1;
  ares_version(&version);
  if (version != ARES_VERSION) return 2;
  if (ares_inet_pton(AF_INET6, "2001:db8:0:0:0:0:0:1", address) != 1) return 3;
  if (!ares_inet_ntop(AF_INET6, address, text, sizeof text) || strcmp(text, "2001:db8::1") != 0) return 4;
  ares_library_cleanup();
  return 0;
}
