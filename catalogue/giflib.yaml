description: Reads and writes GIF images
homepage: https://giflib.sourceforge.net
license: MIT
language: c
source:
  repository: https://git.code.sf.net/p/giflib/code
  tag: '{version}'
  skip: '<5.2'
proven:
  5.2.2: { debian: trixie/giflib }
headers: [gif_lib.h]
other-names: [gif, libgif]
patches: [patches/giflib-cmake.patch]
cmake:
  package: GIF
  targets: [GIF::GIF]
project: { type: cmake }
