description: The HTTP/2 protocol and its header compression
homepage: https://nghttp2.org
license: MIT
language: c
source:
  repository: https://github.com/nghttp2/nghttp2.git
  tag: 'v{version}'
  # The repository has large submodules that the library doesn't use.
  download: https://github.com/nghttp2/nghttp2/archive/refs/tags/v{version}.tar.gz
  skip: '<1.50'
proven:
  1.64.0: { debian: trixie/nghttp2 }
headers: [nghttp2/]
other-names: [libnghttp2]
conan: libnghttp2
cmake:
  names: [libnghttp2]
  aliases:
    nghttp2::nghttp2: needy::nghttp2
    libnghttp2::nghttp2: needy::nghttp2
    nghttp2: needy::nghttp2
    nghttp2_static: needy::nghttp2
pkg-config: [libnghttp2]
project:
  type: cmake
  cmake-options:
    BUILD_STATIC_LIBS: '{is_static}'
    ENABLE_LIB_ONLY: true
    ENABLE_DOC: false
    ENABLE_FAILMALLOC: false
    # The library uses none of these, but the project looks for them all the same.
    CMAKE_DISABLE_FIND_PACKAGE_Python3: true
    CMAKE_DISABLE_FIND_PACKAGE_OpenSSL: true
    CMAKE_DISABLE_FIND_PACKAGE_Libngtcp2: true
    CMAKE_DISABLE_FIND_PACKAGE_Libnghttp3: true
    CMAKE_DISABLE_FIND_PACKAGE_Systemd: true
    CMAKE_DISABLE_FIND_PACKAGE_Jansson: true
    CMAKE_DISABLE_FIND_PACKAGE_Libevent: true
    CMAKE_DISABLE_FIND_PACKAGE_LibXml2: true
    CMAKE_DISABLE_FIND_PACKAGE_Jemalloc: true
cases:
  - when: { version: '<1.61' }
    project:
      cmake-options: { ENABLE_SHARED_LIB: '{is_shared}', ENABLE_STATIC_LIB: '{is_static}' }
