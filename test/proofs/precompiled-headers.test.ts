import { describe, expect, test } from 'vitest';
import { checkout, FILES, FORMS, testUses } from '../helpers/precompiled.ts';
import { newMachine } from '../helpers/sandbox.ts';

describe('with Clang', () => {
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

describe("CMake's precompiled headers", () => {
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
