description: Serializes C++ objects as binary data, JSON or XML
homepage: https://uscilab.github.io/cereal/
license: BSD-3-Clause
source:
  repository: https://github.com/USCiLab/cereal.git
  tag: v{version}
proven:
  1.3.2: { debian: trixie/libcereal }
headers: [cereal/]
linkages: []
header-only: true
cmake:
  package: cereal
  targets: [cereal::cereal]
  # Before 1.3.1 the installed target had no namespace, so each name stands for the other.
  aliases: { cereal: cereal::cereal, cereal::cereal: cereal }
project:
  type: cmake
  cmake-options: { JUST_INSTALL_CEREAL: true }
