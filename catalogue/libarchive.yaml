description: Reads and writes tar, zip, 7z, cpio and other archives
homepage: https://www.libarchive.org
license: BSD-2-Clause
language: c
source:
  repository: https://github.com/libarchive/libarchive.git
  tag: 'v{version}'
  download: https://www.libarchive.org/downloads/libarchive-{version}.tar.xz
  skip: '<3.6'
proven:
  3.7.4:
    debian: trixie/libarchive
    checksum: sha256:f887755c434a736a609cbd28d87ddbfbe9d6a3bb5b703c22c02f6af80a802735
headers: [archive.h, archive_entry.h]
cmake:
  package: LibArchive
  targets: [LibArchive::LibArchive]
  aliases: { archive: LibArchive::LibArchive, archive_static: LibArchive::LibArchive }
pkg-config: [libarchive]
project:
  type: cmake
  mend-pkg-config: true
  cmake-options:
    ENABLE_WERROR: false
    ENABLE_TEST: false
    ENABLE_TAR: false
    ENABLE_CPIO: false
    ENABLE_CAT: false
    ENABLE_UNZIP: false
    ENABLE_MBEDTLS: false
    ENABLE_NETTLE: false
    ENABLE_LIBB2: false
    ENABLE_LZO: false
    ENABLE_LIBXML2: false
    ENABLE_EXPAT: false
    ENABLE_PCREPOSIX: false
    ENABLE_PCRE2POSIX: false
    ENABLE_LIBGCC: false
    # There is no option for libmd, which would be used in OpenSSL's absence.
    LIBMD_FOUND: false
features:
  zlib:
    description: gzip, and compressed zip archives
    default: true
    dependencies: { zlib: '*' }
    switches: [ENABLE_ZLIB]
    conan: [with_zlib]
  bzip2:
    description: bzip2 compression
    default: true
    dependencies: { bzip2: '*' }
    switches: [ENABLE_BZip2]
    conan: [with_bzip2]
  lzma:
    description: xz and LZMA compression, which most 7z archives use
    default: true
    dependencies: { xz: '*' }
    switches: [ENABLE_LZMA]
    conan: [with_lzma]
  zstd:
    description: Zstandard compression
    default: true
    dependencies: { zstd: '*' }
    switches: [ENABLE_ZSTD]
    conan: [with_zstd]
  lz4:
    description: LZ4 compression
    dependencies: { lz4: '*' }
    switches: [ENABLE_LZ4]
    conan: [with_lz4]
  crypto:
    description: Encrypted zip archives and digests through OpenSSL
    dependencies: { openssl: '*' }
    switches: [ENABLE_OPENSSL]
    conan: [with_openssl]
cases:
  # On Linux, access control lists need libacl, and old systems keep extended attributes in libattr.
  - when: { platform: [linux, android] }
    project:
      cmake-options: { ENABLE_ACL: false, HAVE_LIBATTR: false, HAVE_ATTR_XATTR_H: false }
  - when: { platform: [windows, android] }
    project:
      cmake-options: { ENABLE_ICONV: false }
