description: Parses Markdown and renders it as HTML
homepage: https://github.com/mity/md4c
license: MIT
language: c
source:
  repository: https://github.com/mity/md4c.git
  tag: release-{version}
proven:
  0.5.2: { debian: trixie/md4c }
headers: [md4c.h, md4c-html.h]
other-names: [libmd4c, md4c-html]
cmake:
  package: md4c
  targets: [md4c::md4c-html, md4c::md4c]
  aliases:
    md4c: md4c::md4c
    md4c-html: md4c::md4c-html
pkg-config: [md4c-html, md4c]
project:
  type: cmake
  cmake-options: { BUILD_MD2HTML_EXECUTABLE: false }
