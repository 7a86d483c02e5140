#include <msgpack.hpp>

#include <vector>

#ifndef MSGPACK_NO_BOOST
#error "The flags must keep the headers from including Boost."
#endif

int main() {
  const std::vector<int> sizes{1, 20, 300};
  msgpack::sbuffer bytes;
  msgpack::pack(bytes, sizes);
  if (bytes.size() != 6) return 1;
  return msgpack::unpack(bytes.data(), bytes.size())->as<std::vector<int>>() == sizes ? 0 : 2;
}
