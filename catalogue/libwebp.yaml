description: Reads and writes WebP images
homepage: https://developers.google.com/speed/webp
license: BSD-3-Clause
language: c
source:
  repository: https://chromium.googlesource.com/webm/libwebp
  tag: v{version}
  download: https://storage.googleapis.com/downloads.webmproject.org/releases/webp/libwebp-{version}.tar.gz
  skip: '<1.2'
proven:
  1.5.0:
    debian: trixie/libwebp
    checksum: sha256:7d6fab70cf844bf6769077bd5d7a74893f8ffd4dfb42861745750c63c2a5c92c
headers: [webp/]
other-names: [webp]
cmake:
  package: WebP
  targets: [WebP::libwebpmux, WebP::webpdemux, WebP::webp]
  aliases:
    webp: WebP::webp
    webpdecoder: WebP::webpdecoder
    webpdemux: WebP::webpdemux
    libwebpmux: WebP::libwebpmux
    libwebp::libwebp: [WebP::libwebpmux, WebP::webpdemux, WebP::webp]
pkg-config: [libwebpmux, libwebpdemux, libwebp]
project:
  type: cmake
  cmake-options:
    WEBP_LINK_STATIC: false
    WEBP_BUILD_ANIM_UTILS: false
    WEBP_BUILD_CWEBP: false
    WEBP_BUILD_DWEBP: false
    WEBP_BUILD_GIF2WEBP: false
    WEBP_BUILD_IMG2WEBP: false
    WEBP_BUILD_VWEBP: false
    WEBP_BUILD_WEBPINFO: false
    WEBP_BUILD_WEBPMUX: false
    WEBP_BUILD_EXTRAS: false
    CMAKE_DISABLE_FIND_PACKAGE_OpenGL: true
    CMAKE_DISABLE_FIND_PACKAGE_ZLIB: true
    CMAKE_DISABLE_FIND_PACKAGE_PNG: true
    CMAKE_DISABLE_FIND_PACKAGE_JPEG: true
    CMAKE_DISABLE_FIND_PACKAGE_TIFF: true
    CMAKE_DISABLE_FIND_PACKAGE_GIF: true
