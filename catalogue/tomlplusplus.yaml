description: Reads and writes TOML in C++17
homepage: https://marzer.github.io/tomlplusplus/
license: MIT
source:
  repository: https://github.com/marzer/tomlplusplus.git
  tag: v{version}
headers: [toml++/]
other-names: [toml++]
linkages: []
cmake:
  package: tomlplusplus
  targets: [tomlplusplus::tomlplusplus]
project: { type: cmake }
