#include <fmt/format.h>

int main() {
  return fmt::format("{:>6.2f} {:#x}", 3.14159, 255) == "  3.14 0xff" ? 0 : 1;
}
