description: Reads and writes JSON quickly, as a tree or as a stream of events
homepage: https://rapidjson.org
license: MIT
source:
  repository: https://github.com/Tencent/rapidjson.git
  tag: v{version}
proven:
  1.1.0: { debian: trixie/rapidjson }
headers: [rapidjson/]
linkages: []
header-only: true
cmake:
  # The package of 1.1.0 sets RAPIDJSON_INCLUDE_DIRS, and has no target.
  package: RapidJSON
  aliases: { RapidJSON: needy::rapidjson, rapidjson: needy::rapidjson, rapidjson::rapidjson: needy::rapidjson }
pkg-config: [RapidJSON]
project:
  type: cmake
  cmake-options: { RAPIDJSON_BUILD_DOC: false, RAPIDJSON_BUILD_EXAMPLES: false, RAPIDJSON_BUILD_TESTS: false }
cases:
  - when: { version: 1.1.0 }
    patches: [patches/rapidjson-no-const-assignment.patch]
