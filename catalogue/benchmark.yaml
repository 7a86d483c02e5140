description: Google's framework for timing small pieces of code
homepage: https://github.com/google/benchmark
license: Apache-2.0
source:
  repository: https://github.com/google/benchmark.git
  tag: v{version}
proven:
  1.9.1: { debian: trixie/benchmark }
headers: [benchmark/]
other-names: [google-benchmark, googlebenchmark]
test-only: true
cmake:
  package: benchmark
  targets: [benchmark::benchmark]
  names: [googlebenchmark, google-benchmark, google_benchmark, gbenchmark]
  aliases: { benchmark: benchmark::benchmark, benchmark_main: benchmark::benchmark_main }
pkg-config: [benchmark]
project:
  type: cmake
  cmake-options:
    BENCHMARK_ENABLE_TESTING: false
    BENCHMARK_ENABLE_WERROR: false
    BENCHMARK_ENABLE_LIBPFM: false
    BENCHMARK_INSTALL_DOCS: false
    BENCHMARK_INSTALL_TOOLS: false
