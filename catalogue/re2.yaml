description: Matches regular expressions in linear time
homepage: https://github.com/google/re2
license: BSD-3-Clause
source:
  repository: https://github.com/google/re2.git
  tag: '{version:-}'
  skip: '<2021'
proven:
  2024.07.02: { debian: trixie/re2 }
headers: [re2/]
cmake:
  package: re2
  targets: [re2::re2]
  aliases: { re2: re2::re2 }
project:
  type: cmake
  cmake-options: { RE2_BUILD_TESTING: false }
cases:
  - when: { version: '>=2023.6' }
    dependencies: { abseil: '>=20230125' }
    pkg-config: [re2]
    project:
      cmake-options: { RE2_USE_ICU: false }
