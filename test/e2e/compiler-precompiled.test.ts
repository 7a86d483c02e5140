import { describe, expect, test } from 'vitest';
import { compiling } from '../helpers/compiles.ts';
import { describeFull } from '../helpers/full.ts';
import { newMachine } from '../helpers/sandbox.ts';

const FILES = {
  'big.h': '#pragma once\n#define A 1\nstatic inline int g(int x) { return x + A; }\n',
  'a.c': '#include "big.h"\nint f(int x) { return g(x) + A; }\n',
  'pch.h.c': '',
};

/** The options that CMake gives. */
const FORMS = {
  gcc: {
    make: '-Winvalid-pch -x c-header -include "$PWD/pch.h" -MD -MF pch.d -o pch.h.gch -c pch.h.c',
    use: '-Winvalid-pch -include "$PWD/pch.h" -MD -c a.c',
  },
  clang: {
    make: '-Winvalid-pch -fpch-instantiate-templates -Xclang -emit-pch -Xclang -include -Xclang "$PWD/pch.h" -x c-header -MD -MF pch.d -o pch.h.pch -c pch.h.c',
    use: '-Winvalid-pch -Xclang -include-pch -Xclang "$PWD/pch.h.pch" -Xclang -include -Xclang "$PWD/pch.h" -MD -c a.c',
  },
};

function checkout(machine, name, compiler) {
  const project = compiling(machine, name, FILES, compiler);
  return project.write({
    'pch.h': `/* generated */\n#pragma GCC system_header\n#include "${project.path('big.h')}"\n`,
  });
}

function testUses(compiler) {
  const { make, use } = FORMS[compiler];

  test('a precompiled header is restored, and its users hit in any checkout that made it from the same text', async () => {
    const machine = newMachine();
    const first = checkout(machine, 'a', compiler);
    expect([await first.cached(make), await first.cached(use)]).toEqual(['miss', 'miss']);
    expect([await first.cached(make), await first.cached(use)]).toEqual(['hit direct', 'hit direct']);
    const second = checkout(machine, 'elsewhere', compiler);
    expect([await second.cached(make), await second.cached(use)]).toEqual(['miss', 'hit direct']);
    second.write({ 'big.h': FILES['big.h'].replace('A 1', 'A 2') });
    expect([await second.cached(make), await second.cached(use)]).toEqual(['miss', 'miss']);
  });

  test('a stale or foreign precompiled header is left to the compiler', async () => {
    const project = checkout(newMachine(), 'a', compiler);
    await project.sh(`needy-cc ${compiler} ${make}; for i in 1 2 3; do needy-cc ${compiler} ${use}; done`);
    project.write({ 'big.h': FILES['big.h'].replace('A 1', 'A 22') });
    expect(await project.cached(use)).toMatch(/^uncached/);
    // The headers are as they were when the result was stored, but the precompiled header is made from other text.
    await project.sh(`${compiler} ${make}`);
    expect(await project.write(FILES).cached(use)).toMatch(/^uncached/);
  });
}

describe.runIf(process.platform === 'linux')('with GCC', () => {
  testUses('gcc');

  test('a header that is precompiled beside itself counts from when it appears, even if it is too large to store', async () => {
    const project = compiling(newMachine(), 'a', FILES);
    const small = { NEEDY_CC_MAX_ENTRY_SIZE: '50KB' };
    expect(await project.cached('-fpch-preprocess -MD -c a.c', small)).toBe('miss');
    for (const outcome of ['miss', 'hit direct'])
      expect([
        await project.cached('big.h', small),
        await project.cached('-fpch-preprocess -MD -c a.c', small),
      ]).toEqual(['uncached too-large', outcome]);
  });

  test('a precompiled header is not made from the one that it replaces', async () => {
    const project = checkout(newMachine(), 'a', 'gcc');
    await project.sh(`gcc ${FORMS.gcc.make}`);
    project.write({ 'big.h': '#define A 7\n', 'a.c': '_Static_assert(A == 7, "");' });
    await project.sh(`needy-cc gcc ${FORMS.gcc.make}`);
    expect(await project.cached(FORMS.gcc.use)).toBe('miss');
  });
});

describeFull('with Clang', () => {
  const { make, use } = FORMS.clang;
  testUses('clang');

  test('a header with a new time fails as it does without the cache, and is precompiled again', async () => {
    const project = checkout(newMachine(), 'a', 'clang');
    await project.sh(
      `needy-cc clang ${make}; for i in 1 2 3; do needy-cc clang ${use}; done; touch -t 200101010000 big.h`,
    );
    expect(await project.cached(use)).toBe('uncached failed');
    expect([await project.cached(make), await project.cached(use)]).toEqual(['miss', 'hit direct']);
  });

  test('without times, the precompiled header is a hit with the same bytes after a touch', async () => {
    const [project, timeless] = [checkout(newMachine(), 'a', 'clang'), `-Xclang -fno-pch-timestamp ${make}`];
    await project.sh(`needy-cc clang ${timeless}; touch -t 200101010000 big.h; clang ${timeless}; mv pch.h.pch plain`);
    expect(await project.cached(timeless)).toBe('hit direct');
    await project.sh('cmp pch.h.pch plain');
  });

  test('a macro that only the precompiled header has may lead to other headers', async () => {
    const project = checkout(newMachine(), 'a', 'clang');
    project.write({ 'a.c': '#ifdef MORE\n#include "more.h"\n#endif\n', 'more.h': 'int v = 1;' });
    await project.cached(`-DMORE ${make}`);
    for (const args of [use, use.replace('-MD', '')])
      expect(await project.cached(args)).toBe('uncached precompiled-header');
  });
});

describeFull("CMake's precompiled headers", () => {
  test.each(['g++', 'clang++'])('%s: a second checkout compiles only the header', async (compiler) => {
    const machine = newMachine();
    const files = {
      'CMakeLists.txt':
        'cmake_minimum_required(VERSION 3.16)\nproject(p CXX)\nadd_executable(p a.cpp)\ntarget_precompile_headers(p PRIVATE <utility> big.h)',
      'big.h': FILES['big.h'],
      'a.cpp': 'int main() { return std::make_pair(g(-1), 0).first; }',
    };
    const build = `cmake -B b -G Ninja -DCMAKE_CXX_COMPILER=${compiler} -DCMAKE_CXX_COMPILER_WORKS=1 -DCMAKE_CXX_COMPILER_LAUNCHER=needy-cc; ninja -C b; b/p`;
    const [first, second] = ['a', 'second'].map((name) => machine.project(name, {}, files));
    await first.sh(build);
    await second.sh(
      `${build}; mv b/CMakeFiles/p.dir/a.cpp.o cached; NEEDY_CC_DISABLE=true ninja -C b; cmp cached b/CMakeFiles/p.dir/a.cpp.o`,
    );
    expect((await second.json('cache stats')).compiler).toEqual({
      hits: { direct: 1 },
      misses: 3,
      uncached: { disabled: 1 },
    });
  });
});
