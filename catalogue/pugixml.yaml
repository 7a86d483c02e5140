description: Reads, changes and writes XML, with XPath
homepage: https://pugixml.org
license: MIT
source:
  repository: https://github.com/zeux/pugixml.git
  tag: v{version}
proven:
  '1.14': { debian: trixie/pugixml }
headers: [pugixml.hpp, pugiconfig.hpp]
cmake:
  package: pugixml
  targets: [pugixml::pugixml]
  aliases:
    pugixml: pugixml::pugixml
    pugixml-static: pugixml::pugixml
    pugixml-shared: pugixml::pugixml
    pugixml::static: pugixml::pugixml
    pugixml::shared: pugixml::pugixml
pkg-config: [pugixml]
project: { type: cmake }
