description: A fast hash map and hash set that use Robin Hood hashing
homepage: https://github.com/Tessil/robin-map
license: MIT
source:
  repository: https://github.com/Tessil/robin-map.git
  tag: v{version}
proven:
  1.3.0: { debian: trixie/robin-map }
headers: [tsl/robin_map.h, tsl/robin_set.h, tsl/robin_hash.h, tsl/robin_growth_policy.h]
other-names: [tsl-robin-map]
conan: tsl-robin-map
linkages: []
header-only: true
cmake:
  package: tsl-robin-map
  targets: [tsl::robin_map]
  names: [robin_map]
  aliases: { robin_map: tsl::robin_map }
project: { type: cmake }
