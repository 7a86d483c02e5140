#include <string.h>
#include <utf8proc.h>

int main(void) {
  /* An e and a combining acute accent compose into one character. */
  const utf8proc_uint8_t *composed = utf8proc_NFC((const utf8proc_uint8_t *)"e\xCC\x81");
  return !composed || strcmp((const char *)composed, "\xC3\xA9") != 0;
}
