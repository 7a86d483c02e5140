description: Compresses data very quickly, in the LZ4 format
homepage: https://lz4.org
license: BSD-2-Clause
language: c
source:
  repository: https://github.com/lz4/lz4.git
  tag: 'v{version}'
  skip: '<1.9.4'
proven:
  1.10.0: { debian: trixie/lz4 }
headers: [lz4.h, lz4file.h, lz4frame.h, lz4hc.h]
other-names: [liblz4]
cmake:
  package: lz4
  targets: [LZ4::lz4]
  aliases:
    LZ4::lz4: needy::lz4
    LZ4::lz4_static: needy::lz4
    LZ4::lz4_shared: needy::lz4
    lz4::lz4: needy::lz4
    lz4: needy::lz4
    lz4_static: needy::lz4
    lz4_shared: needy::lz4
pkg-config: [liblz4]
project:
  type: cmake
  root: build/cmake
  cmake-options: { LZ4_BUILD_CLI: false, LZ4_BUILD_LEGACY_LZ4C: false }
