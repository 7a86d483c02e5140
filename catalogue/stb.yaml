description: Single-file libraries for images, fonts and more
homepage: https://github.com/nothings/stb
license: MIT OR Unlicense
language: c
# stb has no releases and no tags, so a version is the date of a commit.
source:
  repository: https://github.com/nothings/stb.git
proven:
  2024.11.9: { debian: trixie/libstb, commit: 5c205738c191bcb0abc65c4febfa9bd25ff35234 }
headers:
  - stb/
  - stb_ds.h
  - stb_dxt.h
  - stb_easy_font.h
  - stb_image.h
  - stb_image_resize2.h
  - stb_image_write.h
  - stb_perlin.h
  - stb_rect_pack.h
  - stb_sprintf.h
  - stb_textedit.h
  - stb_truetype.h
other-names: [libstb]
linkages: []
header-only: true
cmake:
  aliases:
    stb: needy::stb
    stb::stb: needy::stb
# Programs write both <stb_image.h> and <stb/stb_image.h>.
project:
  type: custom
  build-steps:
    - mkdir {build_directory}/include/stb
    - cp stb_*.h stb_vorbis.c {build_directory}/include
    - cp stb_*.h stb_vorbis.c {build_directory}/include/stb
