description: Reads, creates and changes zip archives
homepage: https://libzip.org
license: BSD-3-Clause
language: c
source:
  repository: https://github.com/nih-at/libzip.git
  tag: 'v{version}'
  download: https://libzip.org/download/libzip-{version}.tar.xz
  skip: '<1.8'
proven:
  1.11.3: { debian: trixie/libzip }
headers: [zip.h, zipconf.h]
dependencies: { zlib: '*' }
cmake:
  package: libzip
  targets: [libzip::zip]
  aliases: { zip: libzip::zip }
pkg-config: [libzip]
project:
  type: cmake
  mend-pkg-config: true
  cmake-options:
    BUILD_TOOLS: false
    BUILD_REGRESS: false
    BUILD_OSSFUZZ: false
    BUILD_EXAMPLES: false
    BUILD_DOC: false
    ENABLE_COMMONCRYPTO: false
    ENABLE_GNUTLS: false
    ENABLE_MBEDTLS: false
    ENABLE_WINDOWS_CRYPTO: false
features:
  bzip2:
    description: bzip2 compression
    default: true
    dependencies: { bzip2: '*' }
    switches: [ENABLE_BZIP2]
    conan: [with_bzip2]
  lzma:
    description: xz and LZMA compression
    dependencies: { xz: '*' }
    switches: [ENABLE_LZMA]
    vcpkg: [liblzma]
    conan: [with_lzma]
  zstd:
    description: Zstandard compression
    dependencies: { zstd: '*' }
    switches: [ENABLE_ZSTD]
    conan: [with_zstd]
  aes:
    description: AES encryption through OpenSSL
    dependencies: { openssl: '*' }
    switches: [ENABLE_OPENSSL]
    vcpkg: [openssl, default-aes]
    conan: [crypto=openssl]
