description: A key-value store that keeps its keys in order
homepage: https://github.com/google/leveldb
license: BSD-3-Clause
source:
  repository: https://github.com/google/leveldb.git
  tag: '{version}'
  download: https://github.com/google/leveldb/archive/refs/tags/{version}.tar.gz
  skip: '<1.23'
proven:
  '1.23': { debian: trixie/leveldb }
headers: [leveldb/]
patches: [patches/leveldb-package.patch]
cmake:
  package: leveldb
  targets: [leveldb::leveldb]
  aliases:
    leveldb: leveldb::leveldb
project:
  type: cmake
  cmake-options:
    LEVELDB_BUILD_TESTS: false
    LEVELDB_BUILD_BENCHMARKS: false
    HAVE_CRC32C: false
    HAVE_TCMALLOC: false
    HAVE_CLANG_THREAD_SAFETY: false # It would pass -Werror on to every program.
features:
  snappy:
    description: Compresses its files with Snappy
    default: true
    dependencies: { snappy: '*' }
    switches: [HAVE_SNAPPY]
    conan: [with_snappy]
