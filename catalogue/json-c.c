#include <json-c/json.h>
#include <string.h>

int main(void) {
  json_object *order = json_tokener_parse("{\"sizes\": [1, 20]}");
  json_object *size;
  if (json_pointer_get(order, "/sizes/1", &size) != 0 || json_object_get_int(size) != 20) return 1;
  if (strcmp(json_object_to_json_string_ext(order, JSON_C_TO_STRING_PLAIN), "{\"sizes\":[1,20]}") != 0) return 2;
  json_object_put(order);
  return 0;
}
