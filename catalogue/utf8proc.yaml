description: Normalizes and classifies Unicode text in UTF-8
homepage: https://juliastrings.github.io/utf8proc/
license: MIT AND Unicode-DFS-2016
language: c
source:
  repository: https://github.com/JuliaStrings/utf8proc.git
  tag: v{version}
  skip: '<2.7'
proven:
  2.9.0: { debian: trixie/utf8proc }
headers: [utf8proc.h]
other-names: [libutf8proc]
cmake:
  names: [unofficial-utf8proc]
  aliases:
    utf8proc: needy::utf8proc
    utf8proc::utf8proc: needy::utf8proc
pkg-config: [libutf8proc]
project:
  type: cmake
  cmake-options: { UTF8PROC_ENABLE_TESTING: false }
