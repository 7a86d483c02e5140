#include <toml.hpp>

int main() {
  return toml::find<int>(toml::parse_str("[order]\nsize = 20\n"), "order", "size") == 20 ? 0 : 1;
}
