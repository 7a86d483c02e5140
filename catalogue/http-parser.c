#include <http_parser.h>
#include <string.h>

int main(void) {
  const char *response = "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n";
  http_parser parser;
  http_parser_settings settings;
  http_parser_init(&parser, HTTP_RESPONSE);
  http_parser_settings_init(&settings);
  if (http_parser_execute(&parser, &settings, response, strlen(response)) != strlen(response)) return 1;
  return parser.status_code == 404 ? 0 : 2;
}
