description: Reads and writes the Ogg container format
homepage: https://xiph.org/ogg/
license: BSD-3-Clause
language: c
source:
  repository: https://github.com/xiph/ogg.git
  tag: v{version}
  download: https://downloads.xiph.org/releases/ogg/libogg-{version}.tar.xz
  skip: '<1.3.5' # Earlier archives lack some of the CMake files.
proven:
  1.3.5: { debian: trixie/libogg }
headers: [ogg/]
other-names: [libogg]
vcpkg: libogg
cmake:
  package: Ogg
  targets: [Ogg::ogg]
  names: [libogg]
  aliases:
    ogg: Ogg::ogg
pkg-config: [ogg]
project:
  type: cmake
  cmake-options: { INSTALL_DOCS: false }
