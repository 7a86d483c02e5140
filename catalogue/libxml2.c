#include <libxml/parser.h>
#include <libxml/xpath.h>

#if defined(NEEDY_FEATURE_ICONV) != defined(LIBXML_ICONV_ENABLED) || \
    defined(NEEDY_FEATURE_ZLIB) != defined(LIBXML_ZLIB_ENABLED) ||   \
    defined(NEEDY_FEATURE_LZMA) != defined(LIBXML_LZMA_ENABLED)
#error libxml2 was built with other features than were asked for
#endif

int main(void) {
  const char text[] = "<list><n>40</n><n>2</n></list>";
  xmlDocPtr document = xmlReadMemory(text, sizeof text - 1, "list.xml", NULL, 0);
  if (!document) return 1;
  xmlXPathObjectPtr sum = xmlXPathEvalExpression(BAD_CAST "sum(//n)", xmlXPathNewContext(document));
  if (!sum || sum->floatval != 42) return 2;
#ifdef NEEDY_FEATURE_ICONV
  if (!xmlFindCharEncodingHandler("KOI8-R")) return 3;
#endif
  return 0;
}
