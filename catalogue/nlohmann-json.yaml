description: Reads and writes JSON as if it were a standard container
homepage: https://json.nlohmann.me
license: MIT
source:
  repository: https://github.com/nlohmann/json.git
  tag: v{version}
proven:
  3.11.3: { debian: trixie/nlohmann-json3 }
headers: [nlohmann/]
other-names: [nlohmann_json]
conan: nlohmann_json
linkages: []
header-only: true
cmake:
  package: nlohmann_json
  targets: [nlohmann_json::nlohmann_json]
  names: [json, nlohmann, nlohmannjson]
  aliases: { nlohmann_json: nlohmann_json::nlohmann_json }
pkg-config: [nlohmann_json]
project:
  type: cmake
  cmake-options: { JSON_BuildTests: false, JSON_MultipleHeaders: true }
