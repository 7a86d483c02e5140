#include <expat.h>
#include <string.h>

static void count(void *total, const XML_Char *name, const XML_Char **attributes) {
  (void)attributes;
  if (strcmp(name, "item") == 0) ++*(int *)total;
}

int main(void) {
  const char text[] = "<list><item/><other/><item/></list>";
  int items = 0;
  XML_Parser parser = XML_ParserCreate(NULL);
  XML_SetUserData(parser, &items);
  XML_SetStartElementHandler(parser, count);
  if (XML_Parse(parser, text, sizeof text - 1, 1) != XML_STATUS_OK) return 1;
  XML_ParserFree(parser);
  return items != 2;
}
