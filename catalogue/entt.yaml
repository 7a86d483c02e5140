description: An entity component system for games
homepage: https://github.com/skypjack/entt
license: MIT
source:
  repository: https://github.com/skypjack/entt.git
  tag: v{version}
headers: [entt/]
linkages: []
cmake:
  package: EnTT
  targets: [EnTT::EnTT]
  aliases: { EnTT: EnTT::EnTT }
project:
  type: cmake
  cmake-options: { ENTT_INSTALL: true }
