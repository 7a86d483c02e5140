#include <string.h>
#include <yaml.h>

int main(void) {
  static const unsigned char text[] = "[red, green]";
  yaml_parser_t parser;
  yaml_document_t document;
  if (!yaml_parser_initialize(&parser)) return 1;
  yaml_parser_set_input_string(&parser, text, sizeof text - 1);
  if (!yaml_parser_load(&parser, &document)) return 2;
  yaml_node_t *list = yaml_document_get_root_node(&document);
  yaml_node_t *second = yaml_document_get_node(&document, list->data.sequence.items.start[1]);
  int is_right = strcmp((const char *)second->data.scalar.value, "green") == 0;
  yaml_document_delete(&document);
  yaml_parser_delete(&parser);
  return is_right ? 0 : 3;
}
