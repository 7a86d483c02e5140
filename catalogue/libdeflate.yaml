description: Compresses whole buffers quickly in the deflate, zlib and gzip formats
homepage: https://github.com/ebiggers/libdeflate
license: MIT
language: c
source:
  repository: https://github.com/ebiggers/libdeflate.git
  tag: 'v{major}.{minor}'
  # Earlier versions have no CMake project.
  skip: '<1.15'
proven:
  '1.23': { debian: trixie/libdeflate }
headers: [libdeflate.h]
cmake:
  package: libdeflate
  targets: [libdeflate::libdeflate_static]
  # Upstream names a target after its linkage, so each of those names leads to the library that was built.
  aliases:
    libdeflate::libdeflate_static: needy::libdeflate
    libdeflate::libdeflate_shared: needy::libdeflate
    libdeflate::libdeflate: needy::libdeflate
    libdeflate_static: needy::libdeflate
    libdeflate_shared: needy::libdeflate
pkg-config: [libdeflate]
project:
  type: cmake
  cmake-options:
    LIBDEFLATE_BUILD_STATIC_LIB: '{is_static}'
    LIBDEFLATE_BUILD_SHARED_LIB: '{is_shared}'
    LIBDEFLATE_BUILD_GZIP: false
