description: Google's framework for unit tests and mocks
homepage: https://google.github.io/googletest/
license: BSD-3-Clause
source:
  repository: https://github.com/google/googletest.git
  tag: v{version}
proven:
  1.16.0: { debian: trixie/googletest }
headers: [gtest/, gmock/]
other-names: [gtest, gmock, googlemock]
vcpkg: gtest
conan: gtest
test-only: true
cmake:
  package: GTest
  targets: [GTest::gmock, GTest::gtest]
  aliases:
    gtest: GTest::gtest
    gtest_main: GTest::gtest_main
    gmock: GTest::gmock
    gmock_main: GTest::gmock_main
    GTest::GTest: GTest::gtest
    GTest::Main: GTest::gtest_main
    gtest::gtest: [GTest::gmock_main, GTest::gmock, GTest::gtest]
pkg-config: [gmock, gtest]
project:
  type: cmake
  cmake-options:
    BUILD_GMOCK: true
    GTEST_HAS_ABSL: false
    # Without this, a static build with MSVC ignores the profile's runtime.
    gtest_force_shared_crt: true
cases:
  - when: { version: '<1.13' }
    source: { tag: 'release-{version}' }
