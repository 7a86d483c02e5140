#include <md4c-html.h>
#include <string.h>

static char html[128];

static void append(const MD_CHAR *text, MD_SIZE size, void *unused) {
  (void)unused;
  if (strlen(html) + size < sizeof html) strncat(html, text, size);
}

int main(void) {
  const char *markdown = "*new* ~~old~~";
  if (md_html(markdown, strlen(markdown), append, NULL, MD_FLAG_STRIKETHROUGH, 0) != 0) return 1;
  return strcmp(html, "<p><em>new</em> <del>old</del></p>\n") == 0 ? 0 : 2;
}
