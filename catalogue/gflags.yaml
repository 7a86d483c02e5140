description: Command-line flags that are defined in the files that use them
homepage: https://gflags.github.io/gflags/
license: BSD-3-Clause
source:
  repository: https://github.com/gflags/gflags.git
  tag: v{version}
proven:
  2.2.2: { debian: trixie/gflags }
headers: [gflags/]
cmake:
  package: gflags
  targets: [gflags]
  aliases: { gflags::gflags: gflags }
pkg-config: [gflags]
project:
  type: cmake
  cmake-options: { BUILD_STATIC_LIBS: '{is_static}', REGISTER_INSTALL_PREFIX: false }
cases:
  - when: { version: 2.2.2 }
    patches: [patches/gflags-prefer-threads.patch]
