description: Shapes text, by choosing and placing a font's glyphs
homepage: https://harfbuzz.github.io
license: MIT-Modern-Variant
source:
  repository: https://github.com/harfbuzz/harfbuzz.git
  tag: '{version}'
  download: https://github.com/harfbuzz/harfbuzz/releases/download/{version}/harfbuzz-{version}.tar.xz
  skip: '<6'
proven:
  10.2.0: { debian: trixie/harfbuzz }
headers: [harfbuzz/, hb.h, hb-ft.h, hb-ot.h]
cmake:
  package: harfbuzz
  targets: [harfbuzz::harfbuzz]
  aliases:
    harfbuzz: harfbuzz::harfbuzz
pkg-config: [harfbuzz]
# HarfBuzz's Meson build can't leave out the subsetter, and its CMake package doesn't link FreeType.
project:
  type: cmake
  cmake-options:
    CMAKE_INSTALL_INCLUDEDIR: include # The build uses this variable before it gives it a value.
    HB_BUILD_SUBSET: false
    HB_BUILD_UTILS: false
    HB_HAVE_CAIRO: false
    HB_HAVE_GLIB: false
    HB_HAVE_GRAPHITE2: false
    HB_HAVE_ICU: false
  # The CMake package uses Threads::Threads without finding it.
  post-build:
    - cmake -E echo "find_package(Threads)" >> {build_directory}/lib/cmake/harfbuzz/harfbuzzConfig.cmake
features:
  freetype:
    description: Takes fonts from FreeType
    default: true
    dependencies: { freetype: '*' }
    switches: [HB_HAVE_FREETYPE]
    conan: [with_freetype]
    project:
      # The package names FreeType's file, but neither its headers nor the libraries that it needs.
      post-build:
        - cmake -E echo "find_package(Freetype REQUIRED)" >> {build_directory}/lib/cmake/harfbuzz/harfbuzzConfig.cmake
        - >-
          cmake -E echo "set_property(TARGET harfbuzz::harfbuzz APPEND PROPERTY INTERFACE_LINK_LIBRARIES Freetype::Freetype)"
          >> {build_directory}/lib/cmake/harfbuzz/harfbuzzConfig.cmake
