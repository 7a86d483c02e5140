#include <tsl/robin_map.h>

int main() {
  tsl::robin_map<int, int> squares;
  for (int each = 0; each < 100; ++each) squares[each] = each * each;
  squares.erase(3);
  return squares.size() == 99 && squares.at(12) == 144 ? 0 : 1;
}
