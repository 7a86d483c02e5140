description: Reads fonts and draws their glyphs
homepage: https://freetype.org
license: FTL OR GPL-2.0-or-later
language: c
source:
  repository: https://gitlab.freedesktop.org/freetype/freetype.git
  tag: VER-{version:-}
  download: https://download.savannah.gnu.org/releases/freetype/freetype-{version}.tar.xz
  skip: '<2.11.1' # Earlier versions lack the FT_DISABLE options.
proven:
  2.13.3: { debian: trixie/freetype }
headers: [ft2build.h, freetype/]
other-names: [freetype2, libfreetype]
cmake:
  package: Freetype
  targets: [Freetype::Freetype]
  aliases:
    freetype: Freetype::Freetype
pkg-config: [freetype2]
project:
  type: cmake
  cmake-options:
    FT_DISABLE_HARFBUZZ: true # HarfBuzz depends on FreeType.
    DISABLE_FORCE_DEBUG_POSTFIX: true # freetype2.pc names the library without a postfix.
features:
  zlib:
    description: Uses zlib for compressed fonts, in place of FreeType's own copy
    default: true
    dependencies: { zlib: '*' }
    switches: [FT_REQUIRE_ZLIB, '!FT_DISABLE_ZLIB']
    conan: [with_zlib]
  png:
    description: Glyphs that are PNG images, such as colour emoji
    default: true
    dependencies: { libpng: '*' }
    switches: [FT_REQUIRE_PNG, '!FT_DISABLE_PNG']
    conan: [with_png]
  bzip2:
    description: Fonts that are compressed with bzip2
    dependencies: { bzip2: '*' }
    switches: [FT_REQUIRE_BZIP2, '!FT_DISABLE_BZIP2']
    conan: [with_bzip2]
  brotli:
    description: WOFF2 fonts
    dependencies: { brotli: '*' }
    switches: [FT_REQUIRE_BROTLI, '!FT_DISABLE_BROTLI']
    conan: [with_brotli]
