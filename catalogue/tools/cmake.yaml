description: CMake, with CTest and CPack
homepage: https://cmake.org
# CMake 4 refuses projects that ask for a version before 3.5, as many released libraries do.
version: '3'
library:
  conda:
    linux:x86_64: ['cmake={version}']
    linux:aarch64: ['cmake={version}']
    macos:arm64: ['cmake={version}']
    macos:x86_64: ['cmake={version}']
  # CMake searches its own prefix, where a build would find the OpenSSL, curl and zlib that CMake itself uses.
  keep: [bin/cmake, bin/ctest, bin/cpack, share/cmake*, share/licenses, lib/*.so.*, lib/*.dylib]
