import { expect, test } from 'vitest';
import { compiling } from '../helpers/compiles.ts';
import { describeFull } from '../helpers/full.ts';
import { newMachine } from '../helpers/sandbox.ts';

const CL = 'clang --driver-mode=cl';
const FILES = {
  'a.c': '#include "d/x.h"\n#include <stddef.h>\nint f(void) { int unused; return V; }\n',
  'd/x.h': '#include "v.h"\n',
  'i/v.h': '#define V 1\n',
};
// /Brepro keeps the time out of the object, so that objects can be compared.
const ARGS =
  '/nologo /Brepro -I"$PWD/i" /DWIN32 /W3 /O2 /Ob2 -MD /showIncludes /Foa.o /Fd"$PWD/a.pdb" -c -- "$PWD/a.c"';

describeFull('clang-cl', () => {
  test('a second checkout gets its own list of includes and its own warnings', async () => {
    const machine = newMachine();
    const [first, second] = ['a', 'second'].map((name) => compiling(machine, name, FILES, CL));
    expect(await first.cached(ARGS)).toBe('miss');
    expect([await second.cached(ARGS), await second.cached(ARGS)]).toEqual(['hit direct', 'hit direct']);
    // Microsoft's rule looks beside every file that is being included.
    expect(await second.write({ 'v.h': '#define V 2\n' }).cached(ARGS)).toBe('miss');
    // Debug information holds the checkout's path.
    second.remove('v.h');
    expect([await first.cached(`/Z7 ${ARGS}`), await second.cached(`/Z7 ${ARGS}`)]).toEqual(['miss', 'miss']);
  });

  test('the name of an unnamed namespace depends on the checkout', async () => {
    const [machine, files] = [newMachine(), { 'a.c': 'namespace { int f() { return 1; } }\nint v = f();' }];
    for (const name of ['a', 'b'])
      expect(await compiling(machine, name, files, CL).cached('/Brepro /TP /Foa.o /c -- "$PWD/a.c"')).toBe('miss');
  });

  test.each([
    ['/Brepro /I i /Z7 /c a.c /Fod/a.o'],
    ['/Brepro @flags /TP /FI d/x.h -c "$PWD/a.c" -o a.o'],
    ['/Brepro -imsvc i -clang:-MD -clang:-MTa.o -clang:-MFa.d /Foa.o -c -- a.c'],
  ])('%s is cached', async (args) => {
    const project = compiling(newMachine(), 'a', { ...FILES, flags: '"-Ii"\n/EHsc' }, CL);
    expect([await project.cached(args), await project.cached(args)]).toEqual(['miss', 'hit direct']);
    expect(await project.write({ 'i/v.h': '#define V 2\n' }).cached(args)).toBe('miss');
  });

  test.each([
    ['precompiled-header', '/Ycd/x.h'],
    ['extra-output', '/FA'],
    ['unsupported-variable', '', { CL: '/DB' }],
  ])('%s: %s runs uncached', async (reason, option, variables = {}) => {
    const project = compiling(newMachine(), 'a', FILES, CL);
    expect(await project.cached(`${option} ${ARGS}`, variables)).toBe(`uncached ${reason}`);
  });

  test('Ninja learns the headers from a hit, through CMake and a link called clang-cl', async () => {
    const machine = newMachine();
    await machine.sh('mkdir -p links; ln -s "$(command -v clang)" links/clang-cl');
    const lists =
      'cmake_minimum_required(VERSION 3.16)\nproject(p C)\nadd_library(p OBJECT a.c)\ninclude_directories(i)';
    const project = machine.project('a', {}, { ...FILES, 'CMakeLists.txt': lists });
    const options = `-DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=${machine.path('links/clang-cl')} -DCMAKE_C_COMPILER_FORCED=1`;
    await project.sh(
      `cmake -B b -G Ninja ${options} -DCMAKE_C_COMPILER_LAUNCHER=needy-cc; ninja -C b; ninja -C b clean; rm b/.ninja_deps; ninja -C b`,
    );
    expect((await project.json('cache stats')).compiler).toEqual({ hits: { direct: 1 }, misses: 1, uncached: {} });
    expect(await project.sh('ninja -C b -t deps')).toContain('i/v.h');
  });
});
