description: Very fast hash functions that are not cryptographic
homepage: https://xxhash.com
license: BSD-2-Clause
language: c
source:
  repository: https://github.com/Cyan4973/xxHash.git
  tag: 'v{version}'
  skip: '<0.8'
proven:
  0.8.3: { debian: trixie/xxhash }
headers: [xxhash.h, xxh3.h]
other-names: [libxxhash]
cmake:
  package: xxHash
  targets: [xxHash::xxhash]
  aliases: { xxhash: xxHash::xxhash }
pkg-config: [libxxhash]
project:
  type: cmake
  root: cmake_unofficial
  cmake-options: { XXHASH_BUILD_XXHSUM: false }
