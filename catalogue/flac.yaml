description: Encodes and decodes FLAC, a lossless audio format
homepage: https://xiph.org/flac/
license: BSD-3-Clause
source:
  repository: https://github.com/xiph/flac.git
  tag: '{version}'
  download: https://downloads.xiph.org/releases/flac/flac-{version}.tar.xz
  skip: '<1.4'
proven:
  1.5.0: { debian: trixie/flac }
headers: [FLAC/, FLAC++/]
other-names: [libflac]
vcpkg: libflac
# Ogg is no feature, because the CMake package asks for it even if the library was built without it.
dependencies: { ogg: '*' }
cmake:
  package: FLAC
  targets: [FLAC::FLAC++, FLAC::FLAC]
  aliases:
    FLAC: FLAC::FLAC
    FLAC++: FLAC::FLAC++
    flac::flac: [FLAC::FLAC++, FLAC::FLAC]
pkg-config: [flac++, flac]
project:
  type: cmake
  cmake-options:
    WITH_OGG: true
    BUILD_PROGRAMS: false
    BUILD_EXAMPLES: false
    BUILD_DOCS: false
    INSTALL_MANPAGES: false
    CMAKE_DISABLE_FIND_PACKAGE_Iconv: true
  # The CMake package uses Threads::Threads without finding it.
  post-clean: ['cmake -E echo "find_dependency(Threads)" >> flac-config.cmake.in']
