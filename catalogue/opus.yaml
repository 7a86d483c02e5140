description: Encodes and decodes Opus audio
homepage: https://opus-codec.org
license: BSD-3-Clause
language: c
source:
  repository: https://github.com/xiph/opus.git
  tag: v{version}
  download: https://downloads.xiph.org/releases/opus/opus-{version}.tar.gz
  skip: '<1.4' # Earlier archives lack some of the CMake files.
proven:
  1.5.2: { debian: trixie/opus }
headers: [opus/, opus.h, opus_multistream.h]
other-names: [libopus]
cmake:
  package: Opus
  targets: [Opus::opus]
  aliases:
    opus: Opus::opus
pkg-config: [opus]
project:
  type: cmake
  cmake-options: { OPUS_BUILD_PROGRAMS: false, OPUS_BUILD_TESTING: false }
