#include <snappy.h>

#include <string>

int main() {
  const std::string text(1000, 'a');
  std::string packed, unpacked;
  if (snappy::Compress(text.data(), text.size(), &packed) > 100) return 1;
  return snappy::Uncompress(packed.data(), packed.size(), &unpacked) && unpacked == text ? 0 : 2;
}
