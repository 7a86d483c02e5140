description: Parses, validates and queries XML and HTML
homepage: https://gitlab.gnome.org/GNOME/libxml2
license: MIT
language: c
source:
  repository: https://gitlab.gnome.org/GNOME/libxml2.git
  tag: v{version}
  download: https://download.gnome.org/sources/libxml2/{major}.{minor}/libxml2-{version}.tar.xz
  skip: '<2.9.13' # Earlier archives have no CMakeLists.txt.
proven:
  2.9.14: { debian: trixie/libxml2 }
headers: [libxml/]
other-names: [xml2, libxml-2.0]
cmake:
  package: LibXml2
  targets: [LibXml2::LibXml2]
  aliases:
    LibXml2: LibXml2::LibXml2
pkg-config: [libxml-2.0]
project:
  type: cmake
  cmake-options:
    CMAKE_INSTALL_SYSCONFDIR: /etc # Where the library looks for the system's XML catalog.
    LIBXML2_WITH_PROGRAMS: false
    LIBXML2_WITH_TESTS: false
    LIBXML2_WITH_PYTHON: false
    LIBXML2_WITH_ICU: false
    LIBXML2_WITH_READLINE: false
    HAVE_LIBREADLINE: false
    HAVE_LIBHISTORY: false
  post-build: ['cmake -E rm -rf {build_directory}/share/doc']
features:
  iconv:
    description: More encodings, through the C library's iconv
    default: true
    switches: [LIBXML2_WITH_ICONV]
    conan: [iconv]
  zlib:
    description: Files that are compressed with gzip
    default: true
    dependencies: { zlib: '*' }
    switches: [LIBXML2_WITH_ZLIB]
    conan: [zlib]
    project:
      cmake-options: { ZLIB_PACKAGE: zlib }
  lzma:
    description: Files that are compressed with xz
    dependencies: { xz: '*' }
    switches: [LIBXML2_WITH_LZMA]
    conan: [lzma]
    project:
      cmake-options: { LZMA_PACKAGE: liblzma }
cases:
  # In older versions libxml-2.0.pc says -lz and -llzma without their folders, so the linker would take the system's.
  - when: { platform: ['!windows'] }
    project:
      post-clean:
        - >-
          grep -q '^Requires.*@' libxml-2.0.pc.in ||
          echo 'Requires.private: @ZLIB_PACKAGE@ @LZMA_PACKAGE@' >> libxml-2.0.pc.in
  # The C libraries of these systems have no iconv.
  - when: { platform: [windows, android] }
    project:
      cmake-options: { LIBXML2_WITH_ICONV: false }
