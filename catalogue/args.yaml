description: Parses command lines in the manner of Python's argparse, in one header
homepage: https://github.com/Taywee/args
license: MIT
source:
  repository: https://github.com/Taywee/args.git
  tag: '{version}'
proven:
  6.4.1: { debian: trixie/libargs }
headers: [args.hxx]
other-names: [libargs, taywee-args]
conan: taywee-args
linkages: []
header-only: true
cmake:
  package: args
  targets: [taywee::args]
  aliases: { args: taywee::args }
pkg-config: [args]
project:
  type: cmake
  cmake-options: { ARGS_BUILD_EXAMPLE: false, ARGS_BUILD_UNITTESTS: false }
