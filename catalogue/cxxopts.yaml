description: Parses command-line options in the GNU style
homepage: https://github.com/jarro2783/cxxopts
license: MIT
source:
  repository: https://github.com/jarro2783/cxxopts.git
  tag: v{version}
proven:
  3.3.1: { debian: sid/cxxopts }
headers: [cxxopts.hpp]
linkages: []
header-only: true
cmake:
  package: cxxopts
  targets: [cxxopts::cxxopts]
  aliases: { cxxopts: cxxopts::cxxopts }
pkg-config: [cxxopts]
project:
  type: cmake
  cmake-options: { CXXOPTS_BUILD_TESTS: false, CXXOPTS_BUILD_EXAMPLES: false, CXXOPTS_USE_UNICODE_HELP: false }
