description: Reads and writes PNG images
homepage: http://www.libpng.org/pub/png/libpng.html
license: libpng-2.0
language: c
source:
  repository: https://github.com/pnggroup/libpng.git
  tag: v{version}
  skip: '<1.6'
proven:
  1.6.48: { debian: trixie/libpng1.6 }
headers: [png.h, pngconf.h, libpng16/]
other-names: [png, libpng16]
dependencies: { zlib: '*' }
cmake:
  package: PNG
  targets: [PNG::PNG]
  aliases:
    png: PNG::PNG
    png_static: PNG::PNG
    png_shared: PNG::PNG
pkg-config: [libpng]
project:
  type: cmake
  cmake-options:
    PNG_SHARED: '{is_shared}'
    PNG_STATIC: '{is_static}'
    PNG_FRAMEWORK: false
    PNG_TESTS: false
    PNG_TOOLS: false
    PNG_DEBUG_POSTFIX: '' # libpng.pc names the library without a postfix.
