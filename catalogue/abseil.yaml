description: Google's additions to the C++ standard library, such as strings, hash tables and time
homepage: https://abseil.io
license: Apache-2.0
source:
  repository: https://github.com/abseil/abseil-cpp.git
  tag: '{version}'
  skip: '<20210324'
proven:
  '20240722.0': { debian: trixie/abseil }
headers: [absl/]
other-names: [absl, abseil-cpp]
cmake:
  package: absl
  # Abseil has a target for each of its parts. These are the commonest.
  targets: [absl::strings, absl::str_format, absl::flat_hash_map, absl::statusor, absl::synchronization, absl::time]
  names: [abseil-cpp]
  aliases: { abseil::abseil: needy::abseil }
pkg-config: [absl_strings, absl_str_format, absl_flat_hash_map, absl_statusor, absl_synchronization, absl_time]
project:
  type: cmake
  cmake-options: { ABSL_ENABLE_INSTALL: true, ABSL_PROPAGATE_CXX_STD: true }
