#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

int main(void) {
  lua_State *lua = luaL_newstate();
  luaL_openlibs(lua);
  if (luaL_dostring(lua, "return math.floor(math.sqrt(1764))")) return 1;
  if (lua_tointeger(lua, -1) != 42) return 2;
  /* A Lua that can't load C modules answers "absent", where this one fails to "open" the file. */
  if (luaL_dostring(lua, "assert(select(3, package.loadlib('./no-such-module', 'f')) == 'open')")) return 3;
  lua_close(lua);
  return 0;
}
