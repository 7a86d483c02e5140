description: A framework for unit tests in one header that compiles quickly
homepage: https://github.com/doctest/doctest
license: MIT
source:
  repository: https://github.com/doctest/doctest.git
  tag: v{version}
proven:
  2.4.11: { debian: trixie/doctest }
headers: [doctest/]
linkages: []
test-only: true
cmake:
  package: doctest
  targets: [doctest::doctest]
  aliases: { doctest: doctest::doctest, doctest_with_main: doctest::doctest_with_main }
project:
  type: cmake
  cmake-options: { DOCTEST_WITH_TESTS: false }
cases:
  - when: { version: '<2.4.7' }
    source: { tag: '{version}' }
  - when: { version: '>=2.4.9 <=2.4.12' }
    linkages: [static]
    patches: [patches/doctest-install-main.patch]
