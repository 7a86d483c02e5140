description: Ranges, views and actions for C++14 and later
homepage: https://ericniebler.github.io/range-v3/
license: BSL-1.0
source:
  repository: https://github.com/ericniebler/range-v3.git
  tag: '{version}'
proven:
  0.12.0: { debian: trixie/range-v3 }
headers: [range/v3/]
linkages: []
header-only: true
cmake:
  package: range-v3
  targets: [range-v3::range-v3]
  names: [range_v3, rangev3]
project:
  type: cmake
  cmake-options:
    RANGE_V3_TESTS: false
    RANGE_V3_EXAMPLES: false
    RANGE_V3_DOCS: false
    RANGE_V3_PERF: false
    RANGE_V3_HEADER_CHECKS: false
    RANGES_NATIVE: false
