description: Reads and writes TIFF images
homepage: https://libtiff.gitlab.io/libtiff/
license: libtiff
language: c
source:
  repository: https://gitlab.com/libtiff/libtiff.git
  tag: v{version}
  skip: '<4.5' # Earlier versions can't leave out their tools and tests.
proven:
  4.7.0: { debian: trixie/tiff }
headers: [tiff.h, tiffio.h, tiffconf.h, tiffvers.h]
other-names: [tiff]
vcpkg: tiff
cmake:
  package: TIFF
  targets: [TIFF::TIFF]
  aliases:
    tiff: TIFF::TIFF
    TIFF::tiff: TIFF::TIFF
pkg-config: [libtiff-4]
project:
  type: cmake
  cmake-options:
    tiff-tools: false
    tiff-tests: false
    tiff-contrib: false
    tiff-docs: false
    cxx: false
    sphinx: false
    libdeflate: false
    jbig: false
    lerc: false
    jpeg12: false
    CMAKE_DISABLE_FIND_PACKAGE_OpenGL: true
    CMAKE_DISABLE_FIND_PACKAGE_GLUT: true
  # The CMake package names targets that it never defines, and a recent FindTIFF would prefer that package.
  post-build: ['cmake -E rm -rf {build_directory}/lib/cmake/tiff']
features:
  zlib:
    description: Deflate compression
    default: true
    dependencies: { zlib: '*' }
    switches: [zlib, pixarlog]
    vcpkg: [zip]
    conan: [zlib]
  jpeg:
    description: JPEG compression
    default: true
    dependencies: { libjpeg-turbo: '*' }
    switches: [jpeg, old-jpeg]
    conan: [jpeg=libjpeg, jpeg=libjpeg-turbo]
  lzma:
    description: LZMA compression
    dependencies: { xz: '*' }
    switches: [lzma]
    conan: [lzma]
  zstd:
    description: Zstandard compression
    dependencies: { zstd: '*' }
    switches: [zstd]
    conan: [zstd]
  webp:
    description: WebP compression
    dependencies: { libwebp: '*' }
    switches: [webp]
    conan: [webp]
