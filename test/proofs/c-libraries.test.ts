import { expect, test } from 'vitest';
import { AS_RUN_PATHS, fromUpstream } from '../helpers/full.ts';
import { newMachine, outcomesOf, warningsOf } from '../helpers/sandbox.ts';

const PROGRAM = `#include <lauxlib.h>
#include <sodium.h>
#include <stdio.h>
#include <uv.h>
int main(void) { printf("%d %d %d\\n", !!luaL_newstate(), sodium_init(), uv_run(uv_default_loop(), UV_RUN_DEFAULT)); }`;

// libsodium uses Libtool, libuv's CMake project makes both kinds whatever it is told, and Lua's Makefile fixes -O2.
test.each([
  ['static', []],
  ['shared', ['sodium', 'uv']],
])('real C libraries are restored as %s debug builds, whose sources gdb finds', async (linkage, loaded) => {
  const libraries = {
    libsodium: fromUpstream('libsodium'),
    libuv: fromUpstream('libuv1'),
    lua: fromUpstream('lua5.4', undefined, { linkage: 'static' }),
  };
  const files = { 'needs.yaml': { libraries, profiles: { debug: { linkage } } }, 'main.c': PROGRAM };
  const machine = newMachine();
  machine.environment.NEEDY_PROFILE = 'debug';
  const [first, second] = [machine.folder('a', files), machine.folder('second/checkout', files)];
  expect(warningsOf(await first.ok('satisfy'))).toEqual([]);
  first.remove();
  expect(Object.values(outcomesOf(await second.ok('satisfy --json')))).toEqual(['restored', 'restored', 'restored']);

  const build = `cc $(needy cflags --all) main.c $(needy ldflags --libs) $(needy ldflags | ${AS_RUN_PATHS}) -o main`;
  expect(await second.sh(`${build}; ./main`)).toBe('1 0 0');
  expect(
    [...(await second.sh('ldd main')).matchAll(/^\s*lib(sodium|uv|lua)/gm)].map(([, name]) => name).sort(),
  ).toEqual(loaded);
  const listed = await second.sh(
    "gdb -nx -batch -ex 'break main' -ex run -ex 'list luaL_newstate' -ex 'list sodium_init' -ex 'list uv_run' main",
  );
  for (const line of [
    /^\d+\s+LUALIB_API lua_State \*luaL_newstate/m,
    /^\d+\s+sodium_init\(void\)/m,
    /^\d+\s+int uv_run\(/m,
  ])
    expect(listed).toMatch(line);
});
