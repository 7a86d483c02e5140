#include <json/json.h>

#include <sstream>

int main() {
  Json::Value order;
  std::istringstream text(R"({"sizes": [1, 20]})");
  text >> order;
  return order["sizes"][1].asInt() == 20 ? 0 : 1;
}
