description: Compresses data in the deflate, zlib and gzip formats
homepage: https://zlib.net
license: Zlib
language: c
source:
  repository: https://github.com/madler/zlib.git
  tag: 'v{version}'
  skip: '<1.2.11'
proven:
  1.3.1: { debian: trixie/zlib }
headers: [zlib.h, zconf.h]
other-names: [libz]
cmake:
  package: ZLIB
  targets: [ZLIB::ZLIB]
  aliases: { zlib: ZLIB::ZLIB, zlibstatic: ZLIB::ZLIB }
pkg-config: [zlib]
project: { type: cmake }
cases:
  - when: { version: '<=1.3.1' }
    patches: [patches/zlib-one-linkage.patch]
    project:
      cmake-options: { ZLIB_BUILD_EXAMPLES: false }
  - when: { version: '>1.3.1' }
    project:
      cmake-options: { ZLIB_BUILD_TESTING: false, ZLIB_BUILD_SHARED: '{is_shared}', ZLIB_BUILD_STATIC: '{is_static}' }
