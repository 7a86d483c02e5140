#include <string.h>
#include <uriparser/Uri.h>

int main(void) {
  UriUriA uri;
  char text[64];
  if (uriParseSingleUriA(&uri, "HTTP://Example.com/a/../b%7E", NULL) != URI_SUCCESS) return 1;
  if (uriNormalizeSyntaxA(&uri) != URI_SUCCESS || uriToStringA(text, &uri, sizeof text, NULL) != URI_SUCCESS) return 2;
  uriFreeUriMembersA(&uri);
  return strcmp(text, "http://example.com/b~") == 0 ? 0 : 3;
}
