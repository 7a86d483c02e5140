description: Transfers data with URLs, over HTTP, FTP and other protocols
homepage: https://curl.se
license: curl
language: c
source:
  repository: https://github.com/curl/curl.git
  tag: 'curl-{version:_}'
  download: https://curl.se/download/curl-{version}.tar.gz
  skip: '<7.81'
proven:
  8.14.1:
    debian: trixie/curl
    checksum: sha256:6766ada7101d292b42b8b15681120acd68effa4a9660935853cf6d61f0d984d4
headers: [curl/]
other-names: [libcurl]
conan: libcurl
cmake:
  package: CURL
  targets: [CURL::libcurl]
  aliases:
    CURL::libcurl_static: CURL::libcurl
    CURL::libcurl_shared: CURL::libcurl
    libcurl: CURL::libcurl
    libcurl_static: CURL::libcurl
    libcurl_shared: CURL::libcurl
pkg-config: [libcurl]
project:
  type: cmake
  cmake-options:
    BUILD_CURL_EXE: false
    BUILD_EXAMPLES: false
    BUILD_LIBCURL_DOCS: false
    BUILD_MISC_DOCS: false
    ENABLE_CURL_MANUAL: false
    PICKY_COMPILER: false
    CMAKE_DISABLE_FIND_PACKAGE_Perl: true
    CURL_DISABLE_LDAP: true
    CURL_USE_LIBPSL: false
    CURL_USE_LIBSSH: false
    CURL_USE_GSASL: false
    CURL_USE_GSSAPI: false
    USE_LIBIDN2: false
    USE_LIBRTMP: false
    # curl would compile in the place where the building machine keeps its certificates. With none, and with the
    # feature ssl, it asks OpenSSL when it runs: SSL_CERT_FILE and SSL_CERT_DIR, or else cert.pem and certs in /etc/ssl.
    CURL_CA_BUNDLE: none
    CURL_CA_PATH: none
features:
  ssl:
    description: HTTPS and the other secure protocols, through OpenSSL
    default: true
    dependencies: { openssl: '*' }
    switches: [CURL_ENABLE_SSL, CURL_USE_OPENSSL, CURL_CA_FALLBACK]
    vcpkg: [ssl, openssl]
    conan: [with_ssl=openssl]
  zlib:
    description: Responses compressed with gzip or deflate
    default: true
    dependencies: { zlib: '*' }
    switches: [CURL_ZLIB]
    conan: [with_zlib]
  http2:
    description: HTTP/2 through nghttp2
    dependencies: { nghttp2: '*' }
    switches: [USE_NGHTTP2]
    conan: [with_nghttp2]
  ssh:
    description: SFTP and SCP through libssh2
    dependencies: { libssh2: '*' }
    switches: [CURL_USE_LIBSSH2]
    conan: [with_libssh2]
  zstd:
    description: Responses compressed with Zstandard
    dependencies: { zstd: '*' }
    switches: [CURL_ZSTD]
    conan: [with_zstd]
  brotli:
    description: Responses compressed with Brotli
    dependencies: { brotli: '*' }
    switches: [CURL_BROTLI]
    conan: [with_brotli]
  c-ares:
    description: Resolves names with c-ares, without a thread
    dependencies: { c-ares: '*' }
    switches: [ENABLE_ARES, '!ENABLE_THREADED_RESOLVER']
    conan: [with_c_ares]
cases:
  # Windows keeps its certificates in a store that its own TLS library reads.
  - when: { platform: [windows], features: [ssl] }
    project:
      cmake-options: { CURL_USE_SCHANNEL: true, CURL_DEFAULT_SSL_BACKEND: schannel }
