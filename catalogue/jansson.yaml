description: Reads, changes and writes JSON in C
homepage: https://github.com/akheron/jansson
license: MIT
language: c
source:
  repository: https://github.com/akheron/jansson.git
  tag: v{version}
proven:
  '2.14': { debian: trixie/jansson }
headers: [jansson.h]
cmake:
  package: jansson
  targets: [jansson::jansson]
  aliases: { jansson: jansson::jansson }
pkg-config: [jansson]
project:
  type: cmake
  cmake-options:
    JANSSON_BUILD_SHARED_LIBS: '{is_shared}'
    JANSSON_BUILD_DOCS: false
    JANSSON_EXAMPLES: false
    JANSSON_WITHOUT_TESTS: true
