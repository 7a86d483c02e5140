description: Writes logs to consoles, files and other sinks
homepage: https://github.com/gabime/spdlog
license: MIT
source:
  repository: https://github.com/gabime/spdlog.git
  tag: v{version}
proven:
  1.15.2: { debian: trixie/spdlog }
headers: [spdlog/]
dependencies: { fmt: '*' }
cmake:
  package: spdlog
  targets: [spdlog::spdlog]
  aliases: { spdlog: spdlog::spdlog, spdlog_header_only: spdlog::spdlog_header_only }
pkg-config: [spdlog]
project:
  type: cmake
  cmake-options:
    SPDLOG_BUILD_EXAMPLE: false
    SPDLOG_BUILD_TESTS: false
    SPDLOG_BUILD_BENCH: false
    # The bundled copy of fmt would clash with the one that the program uses.
    SPDLOG_FMT_EXTERNAL: true
