description: Compresses data very quickly, in the Snappy format
homepage: https://github.com/google/snappy
license: BSD-3-Clause
source:
  repository: https://github.com/google/snappy.git
  tag: '{version}'
  # The repository has submodules that only its tests use.
  download: https://github.com/google/snappy/archive/refs/tags/{version}.tar.gz
  skip: '<1.1.8'
proven:
  1.2.2: { debian: trixie/snappy }
headers: [snappy.h, snappy-c.h, snappy-sinksource.h]
other-names: [libsnappy]
cmake:
  package: Snappy
  targets: [Snappy::snappy]
  aliases: { snappy: Snappy::snappy }
project:
  type: cmake
  cmake-options:
    SNAPPY_BUILD_TESTS: false
    SNAPPY_BUILD_BENCHMARKS: false
    # Only the benchmarks use these libraries.
    HAVE_LIBZ: false
    HAVE_LIBLZO2: false
    HAVE_LIBLZ4: false
cases:
  - when: { platform: ['!windows'] }
    project:
      # With Clang, Snappy adds -Werror unless the flags mention it already.
      environment: { CXXFLAGS: '{current} -Werror -Wno-error' }
