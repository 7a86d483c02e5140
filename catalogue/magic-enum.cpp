#include <magic_enum/magic_enum.hpp>

enum class Suit { hearts, spades };

int main() {
  if (magic_enum::enum_name(Suit::spades) != "spades") return 1;
  return magic_enum::enum_cast<Suit>("hearts") == Suit::hearts ? 0 : 2;
}
