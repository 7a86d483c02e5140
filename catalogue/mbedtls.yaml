description: Small TLS and cryptography library
homepage: https://www.trustedfirmware.org/projects/mbed-tls/
license: Apache-2.0 OR GPL-2.0-or-later
language: c
source:
  repository: https://github.com/Mbed-TLS/mbedtls.git
  tag: 'mbedtls-{version}'
  download: https://github.com/Mbed-TLS/mbedtls/releases/download/mbedtls-{version}/mbedtls-{version}.tar.bz2
  # Earlier releases have no archive at this address.
  skip: '<3.6.1'
proven:
  3.6.6: { debian: trixie/mbedtls }
headers: [mbedtls/, psa/]
cmake:
  package: MbedTLS
  targets: [MbedTLS::mbedtls, MbedTLS::mbedx509, MbedTLS::mbedcrypto]
  aliases: { mbedtls: MbedTLS::mbedtls, mbedx509: MbedTLS::mbedx509, mbedcrypto: MbedTLS::mbedcrypto }
pkg-config: [mbedtls, mbedx509, mbedcrypto]
project:
  type: cmake
  cmake-options:
    USE_STATIC_MBEDTLS_LIBRARY: '{is_static}'
    USE_SHARED_MBEDTLS_LIBRARY: '{is_shared}'
    ENABLE_PROGRAMS: false
    ENABLE_TESTING: false
    GEN_FILES: false
    MBEDTLS_FATAL_WARNINGS: false
    CMAKE_DISABLE_FIND_PACKAGE_Python3: true
