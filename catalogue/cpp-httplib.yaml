description: An HTTP client and server in one header
homepage: https://github.com/yhirose/cpp-httplib
license: MIT
source:
  repository: https://github.com/yhirose/cpp-httplib.git
  tag: 'v{version}'
  skip: '<0.11'
proven:
  0.18.7: { debian: trixie/cpp-httplib }
headers: [httplib.h]
other-names: [httplib]
linkages: []
header-only: true
cmake:
  package: httplib
  targets: [httplib::httplib]
  aliases: { httplib: httplib::httplib }
project:
  type: cmake
  cmake-options:
    HTTPLIB_COMPILE: false
    HTTPLIB_USE_OPENSSL_IF_AVAILABLE: false
    HTTPLIB_USE_ZLIB_IF_AVAILABLE: false
    HTTPLIB_USE_BROTLI_IF_AVAILABLE: false
    HTTPLIB_USE_ZSTD_IF_AVAILABLE: false
features:
  openssl:
    description: HTTPS through OpenSSL
    dependencies: { openssl: '*' }
    switches: [HTTPLIB_REQUIRE_OPENSSL]
    conan: [with_openssl]
    project: { public-cflags: [-DCPPHTTPLIB_OPENSSL_SUPPORT] }
  zlib:
    description: Bodies compressed with gzip
    dependencies: { zlib: '*' }
    switches: [HTTPLIB_REQUIRE_ZLIB]
    conan: [with_zlib]
    project: { public-cflags: [-DCPPHTTPLIB_ZLIB_SUPPORT] }
  brotli:
    description: Bodies compressed with Brotli
    dependencies: { brotli: '*' }
    switches: [HTTPLIB_REQUIRE_BROTLI]
    conan: [with_brotli]
    project: { public-cflags: [-DCPPHTTPLIB_BROTLI_SUPPORT] }
