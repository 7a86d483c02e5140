import { describe, expect, test } from 'vitest';
import { compiling } from '../helpers/compiles.ts';
import { describeFull } from '../helpers/full.ts';
import { newMachine } from '../helpers/sandbox.ts';

const FILES = { 'a.c': 'int main(int count, char **words) {\n  return count > 5;\n}\n', 'out/.keep': '' };
// The seed makes GCC's coverage notes reproducible, so that they can be compared.
const COVERAGE = '--coverage -frandom-seed=1 -c a.c -o out/a.c.o';

function testFurtherOutputs(compiler) {
  test('coverage notes are restored, but never for another object or checkout', async () => {
    const machine = newMachine();
    const project = compiling(machine, 'a', FILES, compiler);
    const sloppy = { NEEDY_CC_ACCURACY: 'sloppy' };
    for (const outcome of ['miss', 'hit direct', 'hit direct'])
      expect(await project.cached(COVERAGE, sloppy)).toBe(outcome);
    expect(project.has('out/a.c.gcno')).toBe(true);
    expect(await project.cached(COVERAGE.replace('a.c.o', 'b.o'), sloppy)).toBe('miss');
    expect(await compiling(machine, 'b', FILES, compiler).cached(COVERAGE, sloppy)).toBe('miss');
  });

  test('plain assembler is cached unless it includes a file, and no dependency file is made up for it', async () => {
    const project = compiling(newMachine(), 'a', { 'a.s': '.long 1 # __DATE__ 12:00:00\n' }, compiler);
    // A library's build asks for the headers through this variable.
    const assemble = () => project.cached('-MD -c a.s', { SUNPRO_DEPENDENCIES: 'reads.d' });
    expect([await assemble(), await assemble()]).toEqual(['miss', 'hit direct']);
    project.write({ 'a.s': '.include "a.inc"\n', 'a.inc': '.long 2\n' });
    expect(await assemble()).toBe('uncached assembler-input');
  });

  test('split debug information is restored, and shared if its paths are mapped', async () => {
    const machine = newMachine();
    const [first, second] = ['a', 'b'].map((name) => compiling(machine, name, FILES, compiler));
    const [split, mapped] = [
      '-g -gsplit-dwarf -c a.c',
      '-g -gsplit-dwarf -ffile-prefix-map="$PWD"=. -c a.c -o out/a.o',
    ];
    expect([await first.cached(split), await first.cached(split), await second.cached(split)]).toEqual([
      'miss',
      'hit direct',
      'miss',
    ]);
    expect([await first.cached(mapped), await second.cached(mapped)]).toEqual(['miss', 'hit direct']);
    expect(second.has('out/a.dwo')).toBe(true);
    expect(await second.cached(mapped.replace('a.o', 'b.o'))).toBe('miss');
  });
}

describe.runIf(process.platform === 'linux')('with GCC', () => {
  testFurtherOutputs('gcc');

  test('gcov reads the counts of a program whose object and notes came from the cache', async () => {
    const project = newMachine().folder('a', FILES);
    const compile = 'needy-cc gcc --coverage -c a.c';
    const report = await project.sh(
      `${compile}; rm a.o a.gcno; ${compile}; gcc --coverage a.o; ./a.out; gcov a.c 2>&1`,
    );
    expect(report).toContain('Lines executed:100.00% of 2');
    expect((await project.json('cache stats')).compiler.hits).toEqual({ direct: 1 });
  });

  test('a time macro in a comment does not rule out caching', async () => {
    const project = compiling(newMachine(), 'a', { 'a.c': 'char *epoch = "Jan  1 1970"; // unlike __DATE__\n' });
    expect(await project.cached('-c a.c')).toBe('miss');
  });

  test('counts that GCC would delete are left to GCC', async () => {
    const project = compiling(newMachine(), 'a', FILES);
    await project.cached(COVERAGE);
    await project.cached(COVERAGE);
    await project.write({ 'out/a.c.gcda': 'old' }).sh(`needy-cc gcc ${COVERAGE}`);
    expect(project.has('out/a.c.gcda')).toBe(false);
  });
});

describeFull('with Clang', () => {
  testFurtherOutputs('clang');

  test('a file that the compile did not write is not stored', async () => {
    const project = compiling(newMachine(), 'a', { ...FILES, 'a.dwo': 'old' }, 'clang');
    await project.sh('needy-cc clang -gsplit-dwarf -c a.c');
    expect(await project.cached('-gsplit-dwarf -c a.c')).toBe('hit direct');
  });

  test('source-based coverage is cached for one checkout', async () => {
    const [machine, args] = [newMachine(), '-fprofile-instr-generate -fcoverage-mapping -c a.c'];
    const [first, second] = ['a', 'b'].map((name) => compiling(machine, name, FILES, 'clang'));
    expect([await first.cached(args), await first.cached(args), await second.cached(args)]).toEqual([
      'miss',
      'hit direct',
      'miss',
    ]);
  });
});
