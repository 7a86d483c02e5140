description: Parses XML as a stream
homepage: https://libexpat.github.io
license: MIT
language: c
source:
  repository: https://github.com/libexpat/libexpat.git
  tag: R_{version:_}
  skip: '<2.2.8' # Earlier versions name their CMake options differently.
proven:
  2.5.0: { debian: bookworm/expat }
headers: [expat.h, expat_external.h]
other-names: [libexpat]
cmake:
  package: EXPAT
  targets: [EXPAT::EXPAT]
  names: [libexpat]
  aliases:
    expat: EXPAT::EXPAT
    expat::expat: EXPAT::EXPAT
pkg-config: [expat]
project:
  type: cmake
  root: expat
  cmake-options:
    EXPAT_SHARED_LIBS: '{is_shared}'
    EXPAT_BUILD_TOOLS: false
    EXPAT_BUILD_EXAMPLES: false
    EXPAT_BUILD_TESTS: false
    EXPAT_BUILD_DOCS: false
    EXPAT_BUILD_PKGCONFIG: true
    EXPAT_WITH_LIBBSD: false
