#include <simdjson.h>

int main() {
  simdjson::dom::parser parser;
  const auto text = R"({"sizes": [1, 20]})"_padded;
  int64_t size = 0;
  if (parser.parse(text)["sizes"].at(1).get(size)) return 1;
  return size == 20 ? 0 : 2;
}
