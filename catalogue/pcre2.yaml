description: Matches regular expressions in the manner of Perl
homepage: https://pcre2project.github.io/pcre2/
license: BSD-3-Clause WITH PCRE2-exception
language: c
source:
  repository: https://github.com/PCRE2Project/pcre2.git
  tag: pcre2-{version}
  download: https://github.com/PCRE2Project/pcre2/releases/download/pcre2-{version}/pcre2-{version}.tar.gz
  skip: '<10.38' # Earlier versions install no CMake package.
proven:
  '10.46': { debian: trixie/pcre2 }
headers: [pcre2.h, pcre2posix.h]
other-names: [libpcre2]
cmake:
  package: PCRE2
  components: [8BIT, POSIX]
  targets: [PCRE2::8BIT]
  aliases:
    pcre2-8: PCRE2::8BIT
    pcre2-8-static: PCRE2::8BIT
    pcre2-posix: PCRE2::POSIX
    pcre2::pcre2: [PCRE2::POSIX, PCRE2::8BIT]
pkg-config: [libpcre2-8]
project:
  type: cmake
  cmake-options:
    BUILD_STATIC_LIBS: '{is_static}'
    PCRE2_STATIC_PIC: true
    PCRE2_BUILD_TESTS: false
    PCRE2_BUILD_PCRE2GREP: false
    CMAKE_DISABLE_FIND_PACKAGE_BZip2: true
    CMAKE_DISABLE_FIND_PACKAGE_ZLIB: true
    CMAKE_DISABLE_FIND_PACKAGE_Readline: true
    CMAKE_DISABLE_FIND_PACKAGE_Editline: true
features:
  jit:
    description: Compiles patterns to machine code
    default: true
    switches: [PCRE2_SUPPORT_JIT]
    conan: [support_jit]
  utf16:
    description: The library for 16-bit code units
    switches: [PCRE2_BUILD_PCRE2_16]
    conan: [build_pcre2_16]
    cmake: { components: [16BIT], targets: [PCRE2::16BIT] }
    pkg-config: [libpcre2-16]
  utf32:
    description: The library for 32-bit code units
    switches: [PCRE2_BUILD_PCRE2_32]
    conan: [build_pcre2_32]
    cmake: { components: [32BIT], targets: [PCRE2::32BIT] }
    pkg-config: [libpcre2-32]
cases:
  # The CMake package looks only for shared libraries unless its user sets a variable. So the package sets it.
  - when: { version: '<10.47' }
    project:
      post-clean:
        - cmake -E echo "set(PCRE2_USE_STATIC_LIBS @BUILD_STATIC_LIBS@)" > linkage.txt
        - cmake -E cat linkage.txt cmake/pcre2-config.cmake.in > package.txt
        - cmake -E rename package.txt cmake/pcre2-config.cmake.in
  # These systems forbid a program to write machine code.
  - when: { platform: [ios, tvos, emscripten] }
    project:
      cmake-options: { PCRE2_SUPPORT_JIT: false }
