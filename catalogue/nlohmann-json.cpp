#include <nlohmann/json.hpp>

int main() {
  auto order = nlohmann::json::parse(R"({"sizes": [1, 2]})");
  order["sizes"].push_back(3);
  return order.dump() == R"({"sizes":[1,2,3]})" ? 0 : 1;
}
