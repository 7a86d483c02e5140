description: Reads and changes Git repositories
homepage: https://libgit2.org
license: GPL-2.0-only WITH GCC-exception-2.0
language: c
source:
  repository: https://github.com/libgit2/libgit2.git
  tag: 'v{version}'
  skip: '<1.5'
proven:
  1.9.0: { debian: trixie/libgit2 }
headers: [git2.h, git2/]
other-names: [git2]
dependencies: { zlib: '*', http-parser: '*' }
cmake:
  names: [unofficial-libgit2]
  aliases:
    libgit2::libgit2package: needy::libgit2
    libgit2::libgit2: needy::libgit2
    unofficial::libgit2::libgit2: needy::libgit2
    libgit2package: needy::libgit2
    git2: needy::libgit2
pkg-config: [libgit2]
project:
  type: cmake
  mend-pkg-config: true
  cmake-options:
    BUILD_TESTS: false
    BUILD_CLI: false
    USE_BUNDLED_ZLIB: false
    USE_HTTP_PARSER: system
    USE_GSSAPI: false
    USE_NTLMCLIENT: false
    REGEX_BACKEND: regcomp
    CMAKE_DISABLE_FIND_PACKAGE_PCRE: true
    CMAKE_DISABLE_FIND_PACKAGE_GSSAPI: true
    CMAKE_DISABLE_FIND_PACKAGE_mbedTLS: true
features:
  ssl:
    description: HTTPS through OpenSSL, or through WinHTTP on Windows
    default: true
    dependencies: { openssl: '*' }
    vcpkg: [ssl, openssl]
    conan: [with_https=openssl]
    project:
      cmake-options: { USE_HTTPS: OpenSSL }
    without:
      project:
        cmake-options: { USE_HTTPS: false, USE_SHA256: Builtin }
  ssh:
    description: SSH through libssh2
    dependencies: { libssh2: '*' }
    switches: [USE_SSH]
    conan: [with_libssh2]
cases:
  - when: { version: '>=1.9' }
    cmake: { package: libgit2, targets: [libgit2::libgit2package] }
  - when: { version: '1.9.0' }
    patches: [patches/libgit2-include-folder.patch]
  - when: { platform: [windows] }
    project:
      cmake-options: { REGEX_BACKEND: builtin, STATIC_CRT: false }
  - when: { platform: [windows], features: [ssl] }
    project:
      cmake-options: { USE_HTTPS: WinHTTP }
