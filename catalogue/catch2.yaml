description: A framework for unit tests, with sections, matchers and small benchmarks
homepage: https://github.com/catchorg/Catch2
license: BSL-1.0
source:
  repository: https://github.com/catchorg/Catch2.git
  tag: v{version}
  skip: '<2.3'
proven:
  3.7.1: { debian: trixie/catch2 }
headers: [catch2/]
other-names: [catch]
test-only: true
cmake:
  package: Catch2
  targets: [Catch2::Catch2]
  names: [Catch]
  aliases: { Catch2: Catch2::Catch2, Catch2WithMain: Catch2::Catch2WithMain }
pkg-config: [catch2]
project:
  type: cmake
  cmake-options: { CATCH_INSTALL_DOCS: false }
cases:
  - when: { version: '>=3' }
    project:
      # Its hundred small files share their headers, so they compile several times faster in batches.
      cmake-options: { CMAKE_UNITY_BUILD: true, CMAKE_UNITY_BUILD_BATCH_SIZE: 32 }
  - when: { version: '<3' }
    linkages: []
    project:
      cmake-options: { CATCH_BUILD_TESTING: false }
