#include <string.h>
#include <yyjson.h>

int main(void) {
  const char *text = "{\"sizes\": [1, 20]}";
  yyjson_doc *order = yyjson_read(text, strlen(text), 0);
  int size = yyjson_get_int(yyjson_arr_get(yyjson_obj_get(yyjson_doc_get_root(order), "sizes"), 1));
  yyjson_doc_free(order);
  return size == 20 ? 0 : 1;
}
