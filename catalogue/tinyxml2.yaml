description: A small library that reads and writes XML
homepage: https://github.com/leethomason/tinyxml2
license: Zlib
source:
  repository: https://github.com/leethomason/tinyxml2.git
  tag: '{version}'
proven:
  11.0.0: { debian: trixie/tinyxml2 }
headers: [tinyxml2.h]
cmake:
  package: tinyxml2
  targets: [tinyxml2::tinyxml2]
  aliases: { tinyxml2: tinyxml2::tinyxml2 }
pkg-config: [tinyxml2]
project: { type: cmake }
