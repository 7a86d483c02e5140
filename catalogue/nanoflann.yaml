description: Finds the nearest neighbours of a point with k-d trees
homepage: https://github.com/jlblancoc/nanoflann
license: BSD-2-Clause
source:
  repository: https://github.com/jlblancoc/nanoflann.git
  tag: v{version}
proven:
  1.7.1: { debian: trixie/nanoflann }
headers: [nanoflann.hpp]
linkages: []
header-only: true
cmake:
  package: nanoflann
  targets: [nanoflann::nanoflann]
  aliases: { nanoflann: nanoflann::nanoflann }
pkg-config: [nanoflann]
project:
  type: cmake
  cmake-options:
    NANOFLANN_BUILD_EXAMPLES: false
    NANOFLANN_BUILD_TESTS: false
