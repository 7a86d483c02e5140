description: Reads and writes JSON, and can keep its comments
homepage: https://github.com/open-source-parsers/jsoncpp
license: MIT
source:
  repository: https://github.com/open-source-parsers/jsoncpp.git
  tag: '{version}'
proven:
  1.9.6: { debian: trixie/libjsoncpp }
headers: [json/]
other-names: [libjsoncpp]
cmake:
  package: jsoncpp
  targets: [JsonCpp::JsonCpp]
  aliases:
    jsoncpp_lib: JsonCpp::JsonCpp
    jsoncpp_static: JsonCpp::JsonCpp
    jsoncpp_object: JsonCpp::JsonCpp
pkg-config: [jsoncpp]
project:
  type: cmake
  cmake-options:
    BUILD_STATIC_LIBS: '{is_static}'
    BUILD_OBJECT_LIBS: false
    JSONCPP_WITH_TESTS: false
    JSONCPP_WITH_POST_BUILD_UNITTEST: false
    JSONCPP_WITH_EXAMPLE: false
