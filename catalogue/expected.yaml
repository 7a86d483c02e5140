description: tl::expected, a value or an error in the manner of std::expected, for C++11 and later
homepage: https://github.com/TartanLlama/expected
license: CC0-1.0
source:
  repository: https://github.com/TartanLlama/expected.git
  tag: v{version}
  # Earlier versions download CMake modules while they configure.
  skip: '<1.1'
proven:
  1.1.0: { debian: trixie/tl-expected }
headers: [tl/expected.hpp]
other-names: [tl-expected]
vcpkg: tl-expected
conan: tl-expected
linkages: []
header-only: true
cmake:
  package: tl-expected
  targets: [tl::expected]
  names: [tl_expected]
  aliases: { expected: tl::expected }
project:
  type: cmake
  cmake-options: { EXPECTED_BUILD_TESTS: false, EXPECTED_BUILD_PACKAGE: false }
