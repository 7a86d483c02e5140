description: Reads and writes JSON in C, as reference-counted objects
homepage: https://github.com/json-c/json-c
license: MIT
language: c
# Each tag ends in the date of its release, so every other version needs a case.
source:
  repository: https://github.com/json-c/json-c.git
  tag: json-c-{version}-20240915
proven:
  '0.18': { debian: trixie/json-c }
headers: [json-c/]
other-names: [libjson-c]
cmake:
  package: json-c
  targets: [json-c::json-c]
  aliases: { json-c: json-c::json-c }
pkg-config: [json-c]
project:
  type: cmake
  cmake-options:
    BUILD_STATIC_LIBS: '{is_static}'
    BUILD_APPS: false
    DISABLE_WERROR: true
    # The extra library is the system's libbsd.
    DISABLE_EXTRA_LIBS: true
    CMAKE_DISABLE_FIND_PACKAGE_Doxygen: true
cases:
  - when: { version: '0.17' }
    source: { tag: 'json-c-{version}-20230812' }
  - when: { version: '0.16' }
    source: { tag: 'json-c-{version}-20220414' }
