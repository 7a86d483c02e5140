description: oneAPI Threading Building Blocks, for parallel algorithms, containers and tasks
homepage: https://github.com/uxlfoundation/oneTBB
license: Apache-2.0
source:
  repository: https://github.com/uxlfoundation/oneTBB.git
  tag: v{version}
  skip: '<2021.1'
proven:
  2022.1.0: { debian: trixie/onetbb }
headers: [tbb/, oneapi/tbb/, oneapi/tbb.h]
other-names: [onetbb]
conan: onetbb
# Upstream doesn't support a static build, because a process must have only one scheduler.
linkages: [shared]
cmake:
  package: TBB
  targets: [TBB::tbb, TBB::tbbmalloc]
  names: [oneTBB]
  aliases:
    tbb: TBB::tbb
    tbbmalloc: TBB::tbbmalloc
    tbbmalloc_proxy: TBB::tbbmalloc_proxy
    onetbb::onetbb: [TBB::tbb, TBB::tbbmalloc]
pkg-config: [tbb]
project:
  type: cmake
  cmake-options:
    TBB_TEST: false
    TBB_EXAMPLES: false
    TBB_STRICT: false
    TBB_DISABLE_HWLOC_AUTOMATIC_SEARCH: true
