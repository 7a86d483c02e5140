description: Compresses data in the Zstandard format
homepage: https://facebook.github.io/zstd/
license: BSD-3-Clause OR GPL-2.0-only
language: c
source:
  repository: https://github.com/facebook/zstd.git
  tag: 'v{version}'
  skip: '<1.4.5'
proven:
  1.5.7: { debian: trixie/libzstd }
headers: [zstd.h, zstd_errors.h, zdict.h]
other-names: [libzstd, zstandard]
cmake:
  package: zstd
  targets: [zstd::libzstd]
  # Upstream names a target after its linkage, so each of those names leads to the library that was built.
  aliases:
    zstd::libzstd: needy::zstd
    zstd::libzstd_static: needy::zstd
    zstd::libzstd_shared: needy::zstd
    libzstd: needy::zstd
    libzstd_static: needy::zstd
    libzstd_shared: needy::zstd
pkg-config: [libzstd]
project:
  type: cmake
  root: build/cmake
  cmake-options:
    ZSTD_BUILD_SHARED: '{is_shared}'
    ZSTD_BUILD_STATIC: '{is_static}'
    ZSTD_BUILD_PROGRAMS: false
    ZSTD_BUILD_TESTS: false
    ZSTD_BUILD_CONTRIB: false
