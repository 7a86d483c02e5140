description: A large collection of C++ libraries. All headers are installed, and each compiled library is a feature
homepage: https://www.boost.org
license: BSL-1.0
source:
  repository: https://github.com/boostorg/boost.git
  tag: boost-{version}
  # This archive has the layout of the repository, with all its submodules.
  download: https://github.com/boostorg/boost/releases/download/boost-{version}/boost-{version}-cmake.tar.xz
  skip: '<1.82'
proven:
  1.88.0: { debian: trixie/boost1.88 }
headers: [boost/]
vcpkg: [boost, 'boost-*']
cmake:
  package: Boost
  targets: [Boost::headers]
  aliases: { boost::boost: needy::boost }
patches: [patches/boost-choose-libraries.patch]
project:
  type: cmake
  cmake-options:
    CMAKE_PROJECT_Boost_INCLUDE: choose-libraries.cmake
    CMAKE_DISABLE_FIND_PACKAGE_ICU: true
    BOOST_LOCALE_ENABLE_ICU: false
    BOOST_STACKTRACE_ENABLE_BACKTRACE: false
features:
  filesystem:
    description: Paths, files and folders
    switches: [BOOST_WITH_filesystem]
    vcpkg: ['port:boost-filesystem']
    conan: ['!without_filesystem']
    cmake: { components: [filesystem], targets: [Boost::filesystem] }
  atomic:
    description: Atomic operations
    switches: [BOOST_WITH_atomic]
    vcpkg: ['port:boost-atomic']
    conan: ['!without_atomic']
    cmake: { components: [atomic], targets: [Boost::atomic] }
  charconv:
    description: Conversions between numbers and text
    switches: [BOOST_WITH_charconv]
    vcpkg: ['port:boost-charconv']
    conan: ['!without_charconv']
    cmake: { components: [charconv], targets: [Boost::charconv] }
  chrono:
    description: Clocks and durations
    switches: [BOOST_WITH_chrono]
    vcpkg: ['port:boost-chrono']
    conan: ['!without_chrono']
    cmake: { components: [chrono], targets: [Boost::chrono] }
  container:
    description: Allocators and polymorphic memory resources
    switches: [BOOST_WITH_container]
    vcpkg: ['port:boost-container']
    conan: ['!without_container']
    cmake: { components: [container], targets: [Boost::container] }
  context:
    description: Switching between stacks
    switches: [BOOST_WITH_context]
    vcpkg: ['port:boost-context']
    conan: ['!without_context']
    cmake: { components: [context], targets: [Boost::context] }
  coroutine:
    description: The first coroutine library
    switches: [BOOST_WITH_coroutine]
    vcpkg: ['port:boost-coroutine']
    conan: ['!without_coroutine']
    cmake: { components: [coroutine], targets: [Boost::coroutine] }
  iostreams:
    description: Stream filters and mapped files
    switches: [BOOST_WITH_iostreams]
    vcpkg: ['port:boost-iostreams']
    conan: ['!without_iostreams']
    cmake: { components: [iostreams], targets: [Boost::iostreams] }
  json:
    description: JSON
    switches: [BOOST_WITH_json]
    vcpkg: ['port:boost-json']
    conan: ['!without_json']
    cmake: { components: [json], targets: [Boost::json] }
  locale:
    description: Localisation, without ICU
    switches: [BOOST_WITH_locale]
    vcpkg: ['port:boost-locale']
    conan: ['!without_locale']
    cmake: { components: [locale], targets: [Boost::locale] }
  log:
    description: Logging
    switches: [BOOST_WITH_log]
    vcpkg: ['port:boost-log']
    conan: ['!without_log']
    cmake: { components: [log, log_setup], targets: [Boost::log, Boost::log_setup] }
  nowide:
    description: UTF-8 for files and consoles on Windows
    switches: [BOOST_WITH_nowide]
    vcpkg: ['port:boost-nowide']
    conan: ['!without_nowide']
    cmake: { components: [nowide], targets: [Boost::nowide] }
  process:
    description: Child processes
    switches: [BOOST_WITH_process]
    vcpkg: ['port:boost-process']
    conan: ['!without_process']
    cmake: { components: [process], targets: [Boost::process] }
  program_options:
    description: Command lines and configuration files
    switches: [BOOST_WITH_program_options]
    vcpkg: ['port:boost-program-options']
    conan: ['!without_program_options']
    cmake: { components: [program_options], targets: [Boost::program_options] }
  random:
    description: The random device
    switches: [BOOST_WITH_random]
    vcpkg: ['port:boost-random']
    conan: ['!without_random']
    cmake: { components: [random], targets: [Boost::random] }
  serialization:
    description: Saving and loading objects
    switches: [BOOST_WITH_serialization]
    vcpkg: ['port:boost-serialization']
    conan: ['!without_serialization']
    cmake: { components: [serialization], targets: [Boost::serialization] }
  stacktrace:
    description: Call stacks
    switches: [BOOST_WITH_stacktrace]
    vcpkg: ['port:boost-stacktrace']
    conan: ['!without_stacktrace']
    cmake: { components: [stacktrace_basic], targets: [Boost::stacktrace_basic] }
  test:
    description: The compiled form of the unit test framework
    switches: [BOOST_WITH_test]
    vcpkg: ['port:boost-test']
    conan: ['!without_test']
    cmake: { components: [unit_test_framework], targets: [Boost::unit_test_framework] }
  thread:
    description: Threads
    switches: [BOOST_WITH_thread]
    vcpkg: ['port:boost-thread']
    conan: ['!without_thread']
    cmake: { components: [thread], targets: [Boost::thread] }
  timer:
    description: Timers of processor time
    switches: [BOOST_WITH_timer]
    vcpkg: ['port:boost-timer']
    conan: ['!without_timer']
    cmake: { components: [timer], targets: [Boost::timer] }
  url:
    description: URLs
    switches: [BOOST_WITH_url]
    vcpkg: ['port:boost-url']
    conan: ['!without_url']
    cmake: { components: [url], targets: [Boost::url] }
  zlib:
    description: Filters for zlib and gzip in iostreams
    requires: [iostreams]
    dependencies: { zlib: '*' }
    switches: [BOOST_IOSTREAMS_ENABLE_ZLIB]
  bzip2:
    description: Filters for bzip2 in iostreams
    requires: [iostreams]
    dependencies: { bzip2: '*' }
    switches: [BOOST_IOSTREAMS_ENABLE_BZIP2]
  lzma:
    description: Filters for xz in iostreams
    requires: [iostreams]
    dependencies: { xz: '*' }
    switches: [BOOST_IOSTREAMS_ENABLE_LZMA]
  zstd:
    description: Filters for Zstandard in iostreams
    requires: [iostreams]
    dependencies: { zstd: '*' }
    switches: [BOOST_IOSTREAMS_ENABLE_ZSTD]
    project:
      cmake-options: { BOOST_IOSTREAMS_ZSTD_TARGET: 'zstd::libzstd_{linkage}' }
cases:
  - when:
      features:
        [
          '!filesystem',
          '!atomic',
          '!charconv',
          '!chrono',
          '!container',
          '!context',
          '!coroutine',
          '!iostreams',
          '!json',
          '!locale',
          '!log',
          '!nowide',
          '!process',
          '!program_options',
          '!random',
          '!serialization',
          '!stacktrace',
          '!test',
          '!thread',
          '!timer',
          '!url',
        ]
    linkages: []
  - when: { version: '<1.85' }
    source: { download: 'https://github.com/boostorg/boost/releases/download/boost-{version}/boost-{version}.tar.xz' }
