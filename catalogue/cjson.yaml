description: A small library that reads and writes JSON in C
homepage: https://github.com/DaveGamble/cJSON
license: MIT
language: c
source:
  repository: https://github.com/DaveGamble/cJSON.git
  tag: v{version}
proven:
  1.7.18: { debian: trixie/cjson }
headers: [cjson/]
other-names: [libcjson]
cmake:
  package: cJSON
  targets: [cjson]
  aliases: { cjson::cjson: cjson }
pkg-config: [libcjson]
project:
  type: cmake
  cmake-options:
    ENABLE_CJSON_TEST: false
    # These flags include -Werror.
    ENABLE_CUSTOM_COMPILER_FLAGS: false
features:
  utils:
    description: JSON Pointer, JSON Patch and JSON Merge Patch
    default: true
    switches: [ENABLE_CJSON_UTILS]
    conan: [utils]
    cmake: { targets: [cjson_utils] }
    pkg-config: [libcjson_utils]
