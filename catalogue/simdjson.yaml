description: Parses JSON very quickly with the processor's vector instructions
homepage: https://simdjson.org
license: Apache-2.0
source:
  repository: https://github.com/simdjson/simdjson.git
  tag: v{version}
proven:
  3.0.1: { debian: bookworm/simdjson }
headers: [simdjson.h]
cmake:
  package: simdjson
  targets: [simdjson::simdjson]
  aliases: { simdjson: simdjson::simdjson }
pkg-config: [simdjson]
project:
  type: cmake
  cmake-options: { SIMDJSON_DEVELOPER_MODE: false }
