description: Gives the names and values of enums at compile time
homepage: https://github.com/Neargye/magic_enum
license: MIT
source:
  repository: https://github.com/Neargye/magic_enum.git
  tag: v{version}
proven:
  0.9.7: { debian: trixie/magic-enum }
headers: [magic_enum/, magic_enum.hpp]
other-names: [magic_enum]
conan: magic_enum
linkages: []
header-only: true
cmake:
  package: magic_enum
  targets: [magic_enum::magic_enum]
  aliases: { magic_enum: magic_enum::magic_enum }
pkg-config: [magic_enum]
project:
  type: cmake
  cmake-options:
    MAGIC_ENUM_OPT_BUILD_TESTS: false
    MAGIC_ENUM_OPT_BUILD_EXAMPLES: false
    MAGIC_ENUM_OPT_INSTALL_PACKAGE_XML: false
