#include <libpq-fe.h>
#include <string.h>

int main(void) {
  const char *database = "";
  PQconninfoOption *options = PQconninfoParse("postgresql://example.com/shop", NULL);
  for (PQconninfoOption *option = options; option && option->keyword; option++)
    if (strcmp(option->keyword, "dbname") == 0 && option->val) database = option->val;
  if (strcmp(database, "shop") != 0) return 1;
  if (strcmp(pg_encoding_to_char(pg_char_to_encoding("utf-8")), "UTF8") != 0) return 2;

  const char *library = PQsslAttribute(NULL, "library");
#ifdef NEEDY_FEATURE_SSL
  return library && strcmp(library, "OpenSSL") == 0 ? 0 : 3;
#else
  return library ? 3 : 0;
#endif
}
