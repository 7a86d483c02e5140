description: Parses HTTP/1 requests and responses
homepage: https://github.com/nodejs/http-parser
license: MIT
language: c
source:
  repository: https://github.com/nodejs/http-parser.git
  tag: 'v{version}'
  skip: '<2.9'
proven:
  2.9.4: { debian: trixie/http-parser }
headers: [http_parser.h]
other-names: [http_parser]
conan: http_parser
patches: [patches/http-parser-cmake.patch]
cmake:
  names: [http_parser, unofficial-http-parser]
  aliases:
    http_parser::http_parser: needy::http-parser
    unofficial::http_parser::http_parser: needy::http-parser
project: { type: cmake }
