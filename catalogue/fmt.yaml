description: Formats text quickly and safely, in the manner of std::format
homepage: https://fmt.dev
license: MIT
source:
  repository: https://github.com/fmtlib/fmt.git
  tag: '{version}'
proven:
  10.1.1: { debian: trixie/fmtlib }
headers: [fmt/]
other-names: [fmtlib, libfmt]
cmake:
  package: fmt
  targets: [fmt::fmt]
  names: [fmtlib]
  aliases: { fmt: fmt::fmt, fmt-header-only: fmt::fmt-header-only }
pkg-config: [fmt]
project:
  type: cmake
  cmake-options: { FMT_DOC: false, FMT_TEST: false, FMT_MODULE: false }
