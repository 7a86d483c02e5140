#include <tl/expected.hpp>

static tl::expected<int, char> half(int number) {
  if (number % 2 != 0) return tl::make_unexpected('o');
  return number / 2;
}

int main() {
  return half(20).and_then(half).value() == 5 && half(10).and_then(half).error() == 'o' ? 0 : 1;
}
