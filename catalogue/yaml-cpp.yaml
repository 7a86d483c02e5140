description: Reads and writes YAML 1.2 in C++
homepage: https://github.com/jbeder/yaml-cpp
license: MIT
source:
  repository: https://github.com/jbeder/yaml-cpp.git
  tag: yaml-cpp-{version}
proven:
  0.8.0: { debian: trixie/yaml-cpp, commit: 0.8.0 }
headers: [yaml-cpp/]
cmake:
  package: yaml-cpp
  targets: [yaml-cpp::yaml-cpp]
  names: [yaml_cpp, yamlcpp]
  # Before 0.8 the installed target had no namespace, so each name stands for the other.
  aliases: { yaml-cpp: yaml-cpp::yaml-cpp, yaml-cpp::yaml-cpp: yaml-cpp }
pkg-config: [yaml-cpp]
project:
  type: cmake
  cmake-options: { YAML_CPP_BUILD_TESTS: false, YAML_CPP_BUILD_TOOLS: false, YAML_CPP_FORMAT_SOURCE: false }
cases:
  - when: { version: 0.8.0 }
    patches: [patches/yaml-cpp-include-cstdint.patch]
