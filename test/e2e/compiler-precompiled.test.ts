import { describe, expect, test } from 'vitest';
import { compiling } from '../helpers/compiles.ts';
import { checkout, FILES, FORMS, testUses } from '../helpers/precompiled.ts';
import { newMachine } from '../helpers/sandbox.ts';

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
