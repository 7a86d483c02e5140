description: Compresses data in the xz and LZMA formats (liblzma)
homepage: https://tukaani.org/xz/
license: 0BSD
language: c
source:
  repository: https://github.com/tukaani-project/xz.git
  tag: 'v{version}'
  download: https://github.com/tukaani-project/xz/releases/download/v{version}/xz-{version}.tar.xz
  # The archives of 5.6.0 and 5.6.1 held a back door, and the CMake build of earlier versions is incomplete.
  skip: '<5.6.2'
proven:
  5.8.1:
    debian: trixie/xz-utils
    checksum: sha256:0b54f79df85912504de0b14aec7971e3f964491af1812d83447005807513cd9e
headers: [lzma.h, lzma/]
other-names: [liblzma, lzma, xz-utils]
vcpkg: liblzma
conan: xz_utils
cmake:
  package: LibLZMA
  targets: [LibLZMA::LibLZMA]
  aliases: { liblzma: LibLZMA::LibLZMA, liblzma::liblzma: LibLZMA::LibLZMA }
pkg-config: [liblzma]
project:
  type: cmake
  cmake-options:
    XZ_NLS: false
    XZ_DOC: false
    XZ_TOOL_XZ: false
    XZ_TOOL_XZDEC: false
    XZ_TOOL_LZMADEC: false
    XZ_TOOL_LZMAINFO: false
    XZ_TOOL_SCRIPTS: false
cases:
  - when: { version: '<5.8' }
    project:
      cmake-options: { ENABLE_NLS: false }
