description: Reads and writes JSON very quickly in portable C
homepage: https://github.com/ibireme/yyjson
license: MIT
language: c
source:
  repository: https://github.com/ibireme/yyjson.git
  tag: '{version}'
proven:
  0.10.0: { debian: trixie/yyjson }
headers: [yyjson.h]
cmake:
  package: yyjson
  targets: [yyjson::yyjson]
  aliases: { yyjson: yyjson::yyjson }
pkg-config: [yyjson]
project: { type: cmake }
