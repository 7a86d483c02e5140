description: Packs and unpacks MessagePack in C++
homepage: https://msgpack.org
license: BSL-1.0
source:
  repository: https://github.com/msgpack/msgpack-c.git
  tag: cpp-{version}
  # Earlier versions have other names for their CMake package and target.
  skip: '<6'
proven:
  7.0.0: { debian: trixie/msgpack-cxx }
# The folder msgpack/ is left out, because the library for C has one too.
headers: [msgpack.hpp]
other-names: [msgpack]
vcpkg: msgpack
linkages: []
header-only: true
cmake:
  package: msgpack-cxx
  targets: [msgpack-cxx]
  names: [msgpack]
  aliases: { msgpackc-cxx: msgpack-cxx }
project:
  type: cmake
  cmake-options: { MSGPACK_USE_BOOST: false, MSGPACK_BUILD_DOCS: false }
  public-cflags: [-DMSGPACK_NO_BOOST]
