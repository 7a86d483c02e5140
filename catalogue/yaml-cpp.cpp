#include <yaml-cpp/yaml.h>

int main() {
  const YAML::Node order = YAML::Load("sizes: [1, 20]");
  return order["sizes"][1].as<int>() == 20 && YAML::Dump(order["sizes"]) == "[1, 20]" ? 0 : 1;
}
