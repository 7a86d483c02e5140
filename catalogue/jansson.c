#include <jansson.h>

int main(void) {
  json_t *order = json_loads("{\"sizes\": [1, 20]}", 0, NULL);
  json_int_t size = json_integer_value(json_array_get(json_object_get(order, "sizes"), 1));
  json_decref(order);
  return size == 20 ? 0 : 1;
}
