import { expect, test } from 'vitest';
import { compiling } from './compiles.ts';
import { newMachine } from './sandbox.ts';

export const FILES = {
  'big.h': '#pragma once\n#define A 1\nstatic inline int g(int x) { return x + A; }\n',
  'a.c': '#include "big.h"\nint f(int x) { return g(x) + A; }\n',
  'pch.h.c': '',
};

/** The options that CMake gives. */
export const FORMS = {
  gcc: {
    make: '-Winvalid-pch -x c-header -include "$PWD/pch.h" -MD -MF pch.d -o pch.h.gch -c pch.h.c',
    use: '-Winvalid-pch -include "$PWD/pch.h" -MD -c a.c',
  },
  clang: {
    make: '-Winvalid-pch -fpch-instantiate-templates -Xclang -emit-pch -Xclang -include -Xclang "$PWD/pch.h" -x c-header -MD -MF pch.d -o pch.h.pch -c pch.h.c',
    use: '-Winvalid-pch -Xclang -include-pch -Xclang "$PWD/pch.h.pch" -Xclang -include -Xclang "$PWD/pch.h" -MD -c a.c',
  },
};

/** A project with a header like the one that CMake writes. */
export function checkout(machine, name, compiler) {
  const project = compiling(machine, name, FILES, compiler);
  return project.write({
    'pch.h': `/* generated */\n#pragma GCC system_header\n#include "${project.path('big.h')}"\n`,
  });
}

/** Defines the tests that hold for GCC and Clang alike. */
export function testUses(compiler) {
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
