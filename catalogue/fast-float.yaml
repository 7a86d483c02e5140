description: Parses numbers from text quickly, with exact rounding
homepage: https://github.com/fastfloat/fast_float
license: Apache-2.0 OR BSL-1.0 OR MIT
source:
  repository: https://github.com/fastfloat/fast_float.git
  tag: v{version}
proven:
  8.0.0: { debian: trixie/fast-float }
headers: [fast_float/]
other-names: [fast_float]
conan: fast_float
linkages: []
header-only: true
cmake:
  package: FastFloat
  targets: [FastFloat::fast_float]
  names: [fast_float]
  aliases: { fast_float: FastFloat::fast_float }
project:
  type: cmake
  cmake-options: { FASTFLOAT_TEST: false }
