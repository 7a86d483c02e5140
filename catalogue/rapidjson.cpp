#include <rapidjson/document.h>

int main() {
  rapidjson::Document order;
  if (order.Parse(R"({"sizes": [1, 20]})").HasParseError()) return 1;
  return order["sizes"][1].GetInt() == 20 ? 0 : 2;
}
