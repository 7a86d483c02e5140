description: Parses, resolves and normalizes URIs as RFC 3986 defines them
homepage: https://uriparser.github.io
license: BSD-3-Clause
language: c
source:
  repository: https://github.com/uriparser/uriparser.git
  tag: uriparser-{version}
  # Earlier versions have no CMake build.
  skip: '<0.9.2'
proven:
  0.9.8: { debian: trixie/uriparser }
headers: [uriparser/]
other-names: [liburiparser]
cmake:
  package: uriparser
  targets: [uriparser::uriparser]
  aliases: { uriparser: uriparser::uriparser }
pkg-config: [liburiparser]
project:
  type: cmake
  cmake-options:
    URIPARSER_BUILD_DOCS: false
    URIPARSER_BUILD_TESTS: false
    URIPARSER_BUILD_TOOLS: false
