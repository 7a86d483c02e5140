#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/vector.hpp>

#include <sstream>

int main() {
  const std::vector<int> sizes{1, 20, 300};
  std::vector<int> copy;
  std::stringstream bytes;
  cereal::PortableBinaryOutputArchive{bytes}(sizes);
  cereal::PortableBinaryInputArchive{bytes}(copy);
  return copy == sizes ? 0 : 1;
}
