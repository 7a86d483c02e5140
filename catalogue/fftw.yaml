description: Computes discrete Fourier transforms
homepage: https://fftw.org
license: GPL-2.0-or-later
language: c
source:
  repository: https://github.com/FFTW/fftw3.git
  tag: fftw-{version}
  download: https://fftw.org/pub/fftw/fftw-{version}.tar.gz
  skip: '<3.3.8'
proven:
  3.3.10: { debian: trixie/fftw3 }
headers: [fftw3.h]
other-names: [fftw3]
vcpkg: fftw3
cmake:
  names: [FFTW3]
  targets: [needy::fftw::fftw3]
  aliases:
    fftw3: needy::fftw::fftw3
    FFTW3::fftw3: needy::fftw::fftw3
    fftw::fftw: needy::fftw
pkg-config: [fftw3]
# With CMake, FFTW would compile every file for AVX, and so fail on processors without it.
project:
  type: autotools
  configure-args: [--disable-fortran, --disable-doc]
features:
  simd:
    description: Uses the vector instructions that the processor turns out to have
    default: true
    vcpkg: [sse, sse2, avx]
  threads:
    description: Transforms on several threads, within the same library
    switches: [--enable-threads, --with-combined-threads]
    conan: [threads]
  float:
    description: The library fftw3f, for single precision
    default: true
    conan: [precision_single]
    cmake:
      names: [FFTW3f]
      targets: [needy::fftw::fftw3f]
      aliases: { fftw3f: needy::fftw::fftw3f, FFTW3::fftw3f: needy::fftw::fftw3f }
    pkg-config: [fftw3f]
    project:
      # One build makes one precision.
      post-build:
        - arguments=$(./config.status --config)
        - make distclean
        - eval "./configure $arguments --enable-float"
        - make -j{build_concurrency}
        - make install
cases:
  - when: { features: [simd], architecture: [x86_64] }
    project:
      configure-args: [--enable-sse2, --enable-avx]
  - when: { features: [simd], architecture: [aarch64], platform: [linux] }
    project:
      configure-args: [--enable-neon]
  # The installed CMake package includes a file that only a build with CMake writes.
  - when: {}
    project:
      post-build: ['rm -rf {build_directory}/lib/cmake']
