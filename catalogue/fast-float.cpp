#include <fast_float/fast_float.h>

int main() {
  const char text[] = "1.25e2 m";
  double value = 0;
  const auto result = fast_float::from_chars(text, text + sizeof text - 1, value);
  return result.ec == std::errc() && result.ptr == text + 6 && value == 125 ? 0 : 1;
}
