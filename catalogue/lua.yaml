description: A small scripting language to embed in programs
homepage: https://www.lua.org
license: MIT
language: c
source:
  repository: https://github.com/lua/lua.git
  tag: v{version}
  download: https://www.lua.org/ftp/lua-{version}.tar.gz
  skip: '<5.2'
proven:
  5.4.7: { debian: trixie/lua5.4 }
headers: [lua.h, lua.hpp, lauxlib.h, lualib.h, luaconf.h]
other-names: [lua5.4, liblua]
cmake:
  package: Lua
  names: [unofficial-lua]
  aliases:
    lua: needy::lua
    lua::lua: needy::lua
    Lua::Lua: needy::lua
# Lua's Makefile builds no shared library, and on some systems it links readline.
project:
  type: source
  source-directory: src
  header-directory: public
  exclude: [lua.c, luac.c]
  environment:
    CFLAGS: '-O2 -DLUA_COMPAT_5_3 {current}'
  configure-steps:
    - cmake -E make_directory public
    - cmake -E copy src/lua.h src/lua.hpp src/luaconf.h src/lualib.h src/lauxlib.h public
cases:
  - when: { platform: [linux, macos] }
    project:
      environment: { CPPFLAGS: '{current} -DLUA_USE_POSIX -DLUA_USE_DLOPEN' }
  - when: { platform: [ios, iossimulator, tvos, tvossimulator] }
    project:
      environment: { CPPFLAGS: '{current} -DLUA_USE_IOS' }
