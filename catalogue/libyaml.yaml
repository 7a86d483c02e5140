description: Reads and writes YAML 1.1 in C
homepage: https://pyyaml.org/wiki/LibYAML
license: MIT
language: c
source:
  repository: https://github.com/yaml/libyaml.git
  tag: '{version}'
proven:
  0.2.5: { debian: trixie/libyaml }
headers: [yaml.h]
other-names: [yaml-0.1]
cmake:
  package: yaml
  targets: [yaml]
project:
  type: cmake
  cmake-options: { INSTALL_CMAKE_DIR: lib/cmake/yaml }
cases:
  - when: { version: 0.2.5 }
    patches: [patches/libyaml-install-pc-file.patch]
    pkg-config: [yaml-0.1]
