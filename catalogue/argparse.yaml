description: Parses command lines in the manner of Python's argparse, for C++17
homepage: https://github.com/p-ranav/argparse
license: MIT
source:
  repository: https://github.com/p-ranav/argparse.git
  tag: v{version}
headers: [argparse/]
linkages: []
cmake:
  package: argparse
  targets: [argparse::argparse]
  aliases: { argparse: argparse::argparse }
project:
  type: cmake
  cmake-options: { ARGPARSE_BUILD_TESTS: false }
