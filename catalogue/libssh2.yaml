description: A client for SSH, SFTP and SCP
homepage: https://libssh2.org
license: BSD-3-Clause
language: c
source:
  repository: https://github.com/libssh2/libssh2.git
  tag: 'libssh2-{version}'
  download: https://libssh2.org/download/libssh2-{version}.tar.gz
  skip: '<1.10'
proven:
  1.11.1:
    debian: trixie/libssh2
    checksum: sha256:d9ec76cbe34db98eec3539fe2c899d26b0c837cb3eb466a56b0f109cabf658f7
headers: [libssh2.h, libssh2_sftp.h, libssh2_publickey.h]
dependencies: { openssl: '*' }
cmake:
  package: libssh2
  targets: [libssh2::libssh2]
  aliases:
    Libssh2::libssh2: libssh2::libssh2
    libssh2::libssh2_static: libssh2::libssh2
    libssh2::libssh2_shared: libssh2::libssh2
    libssh2: libssh2::libssh2
pkg-config: [libssh2]
project:
  type: cmake
  cmake-options:
    BUILD_STATIC_LIBS: '{is_static}'
    BUILD_EXAMPLES: false
    CRYPTO_BACKEND: OpenSSL
features:
  zlib:
    description: Compressed connections
    default: true
    dependencies: { zlib: '*' }
    switches: [ENABLE_ZLIB_COMPRESSION, '!CMAKE_DISABLE_FIND_PACKAGE_ZLIB']
    conan: [with_zlib]
