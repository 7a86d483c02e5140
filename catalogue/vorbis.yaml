description: Encodes and decodes Vorbis audio
homepage: https://xiph.org/vorbis/
license: BSD-3-Clause
language: c
source:
  repository: https://github.com/xiph/vorbis.git
  tag: v{version}
  download: https://downloads.xiph.org/releases/vorbis/libvorbis-{version}.tar.gz
  skip: '<1.3.7' # Earlier versions install no CMake package.
proven:
  1.3.7: { debian: trixie/libvorbis }
headers: [vorbis/]
other-names: [libvorbis, vorbisfile]
vcpkg: libvorbis
dependencies: { ogg: '*' }
cmake:
  package: Vorbis
  targets: [Vorbis::vorbisfile, Vorbis::vorbisenc, Vorbis::vorbis]
  names: [libvorbis]
  aliases:
    vorbis: Vorbis::vorbis
    vorbisenc: Vorbis::vorbisenc
    vorbisfile: Vorbis::vorbisfile
    vorbis::vorbis: [Vorbis::vorbisfile, Vorbis::vorbisenc, Vorbis::vorbis]
pkg-config: [vorbisfile, vorbisenc, vorbis]
project:
  type: cmake
cases:
  # This value goes into vorbis.pc, and only the Autotools build sets it.
  - when: { platform: ['!windows'] }
    project:
      cmake-options: { VORBIS_LIBS: -lm }
