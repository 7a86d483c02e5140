#include <range/v3/numeric/accumulate.hpp>
#include <range/v3/view/iota.hpp>
#include <range/v3/view/transform.hpp>

int main() {
  auto squares = ranges::views::iota(1, 5) | ranges::views::transform([](int each) { return each * each; });
  return ranges::accumulate(squares, 0) == 30 ? 0 : 1;
}
