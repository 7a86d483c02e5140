description: Reads and writes TOML in C++11 and later
homepage: https://github.com/ToruNiina/toml11
license: MIT
source:
  repository: https://github.com/ToruNiina/toml11.git
  tag: v{version}
proven:
  4.4.0: { debian: trixie/toml11 }
headers: [toml.hpp, toml11/]
linkages: []
header-only: true
cmake:
  package: toml11
  targets: [toml11::toml11]
  aliases: { toml11: toml11::toml11 }
project: { type: cmake }
cases:
  - when: { version: '<4' }
    project:
      # Version 3.8 refuses to configure without a standard, although it compiles nothing.
      cmake-options: { CMAKE_CXX_STANDARD: 11, toml11_BUILD_TEST: false }
