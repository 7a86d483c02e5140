description: Resolves DNS names without blocking
homepage: https://c-ares.org
license: MIT
language: c
source:
  repository: https://github.com/c-ares/c-ares.git
  tag: 'v{version}'
  skip: '<1.17'
proven:
  1.18.1: { debian: bookworm/c-ares, commit: cares-1_18_1 }
headers: [ares.h, ares_version.h, ares_dns.h, ares_nameser.h]
other-names: [cares, libcares]
cmake:
  package: c-ares
  targets: [c-ares::cares]
  aliases: { c-ares: c-ares::cares, c-ares::cares_static: c-ares::cares, c-ares::cares_shared: c-ares::cares }
pkg-config: [libcares]
project:
  type: cmake
  cmake-options:
    CARES_SHARED: '{is_shared}'
    CARES_STATIC: '{is_static}'
    CARES_STATIC_PIC: true
    CARES_BUILD_TOOLS: false
    CARES_BUILD_TESTS: false
cases:
  - when: { version: '<1.30' }
    source: { tag: 'cares-{version:_}' }
