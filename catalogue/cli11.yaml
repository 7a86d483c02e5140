description: Parses command lines, with subcommands, validators and configuration files
homepage: https://github.com/CLIUtils/CLI11
license: BSD-3-Clause
source:
  repository: https://github.com/CLIUtils/CLI11.git
  tag: v{version}
proven:
  2.4.1: { debian: trixie/cli11 }
headers: [CLI/]
linkages: []
header-only: true
cmake:
  package: CLI11
  targets: [CLI11::CLI11]
  names: [cli11_proj]
  aliases: { CLI11: CLI11::CLI11 }
pkg-config: [CLI11]
project:
  type: cmake
  cmake-options:
    CLI11_BUILD_TESTS: false
    CLI11_BUILD_EXAMPLES: false
    CLI11_BUILD_DOCS: false
    CMAKE_DISABLE_FIND_PACKAGE_Doxygen: true
