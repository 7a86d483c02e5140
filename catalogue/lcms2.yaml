description: Converts colours between ICC profiles
homepage: https://www.littlecms.com
license: MIT
language: c
source:
  repository: https://github.com/mm2/Little-CMS.git
  tag: lcms{version}
  # The recipe uses the Meson build, which earlier versions lack or have only in part.
  skip: '<2.15'
proven:
  '2.16': { debian: trixie/lcms2 }
headers: [lcms2.h, lcms2_plugin.h]
other-names: [lcms, liblcms2, little-cms]
vcpkg: lcms
conan: lcms
cmake:
  names: [lcms]
  aliases:
    lcms2::lcms2: needy::lcms2
    lcms::lcms: needy::lcms2
pkg-config: [lcms2]
project:
  type: meson
  # Only the tools use these libraries.
  meson-options: { jpeg: disabled, tiff: disabled }
  # No option leaves out the tests, so their build file is emptied.
  post-clean:
    - cmake -E rm -f testbed/meson.build
    - cmake -E touch testbed/meson.build
