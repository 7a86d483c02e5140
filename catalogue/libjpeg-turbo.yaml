description: Reads and writes JPEG images quickly
homepage: https://libjpeg-turbo.org
license: IJG AND BSD-3-Clause AND Zlib
language: c
source:
  repository: https://github.com/libjpeg-turbo/libjpeg-turbo.git
  tag: '{version}'
  # A version whose last number is 90 or more is a beta of the next release.
  skip: '<2.0 || >=2.0.90 <2.1 || >=2.1.90 <3.0 || >=3.0.90 <3.1 || >=3.1.90 <3.2'
proven:
  2.1.5: { debian: trixie/libjpeg-turbo }
headers: [jpeglib.h, jerror.h, jconfig.h, jmorecfg.h, turbojpeg.h]
other-names: [jpeg, libjpeg, turbojpeg]
conan: [libjpeg-turbo, libjpeg]
cmake:
  package: JPEG
  targets: [JPEG::JPEG]
  aliases:
    libjpeg-turbo::jpeg: JPEG::JPEG
    libjpeg-turbo::jpeg-static: JPEG::JPEG
    libjpeg-turbo::libjpeg-turbo: needy::libjpeg-turbo
pkg-config: [libjpeg]
project:
  type: cmake
  cmake-options:
    ENABLE_SHARED: '{is_shared}'
    ENABLE_STATIC: '{is_static}'
    WITH_JAVA: false
    WITH_TESTS: false
    WITH_TOOLS: false
features:
  simd:
    description: Uses the processor's vector instructions, which on x86 takes NASM
    default: true
    switches: [WITH_SIMD]
    conan: [SIMD]
  turbojpeg:
    description: The simpler TurboJPEG interface, as a second library
    default: true
    switches: [WITH_TURBOJPEG]
    conan: [turbojpeg]
    cmake:
      targets: [needy::libjpeg-turbo::libturbojpeg]
      aliases:
        libjpeg-turbo::turbojpeg: needy::libjpeg-turbo::libturbojpeg
        libjpeg-turbo::turbojpeg-static: needy::libjpeg-turbo::libturbojpeg
    pkg-config: [libturbojpeg]
cases:
  - when: { features: [simd], architecture: [x86_64, i386, i686, x86] }
    programs: [nasm]
    project:
      cmake-options: { REQUIRE_SIMD: true }
  - when: { features: [simd], architecture: [aarch64, arm64] }
    project:
      cmake-options: { REQUIRE_SIMD: true }
