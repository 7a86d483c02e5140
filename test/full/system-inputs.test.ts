import { expect, test } from 'vitest';
import { BASE, BUILD_SYSTEMS, TWO_COMPILED } from '../helpers/fixtures.ts';
import { describeFull, upstream } from '../helpers/full.ts';
import { newMachine, outcomesOf, scripted, warningsOf } from '../helpers/sandbox.ts';

const USES_ZLIB = { 'code/lib.c': '#include <stdio.h>\n#include <zlib.h>\nint lib(void) { return Z_OK; }' };
const lineIn = ({ stderr }) => /system-dependencies: .*/.exec(stderr)?.[0];

describeFull("the system's own libraries", () => {
  test.each([
    ...Object.keys(BUILD_SYSTEMS).map((type) => [type, {}]),
    ['cmake', { CC: 'clang', CXX: 'clang++' }],
    ['make', { CC: 'ccache gcc' }],
    ['make', { NEEDY_COMPILER_CACHE: 'true' }],
  ])('zlib.h is seen through %s %j, also when its compile is a hit', async (type, environment) => {
    const project = newMachine().project('a', TWO_COMPILED, { ...BASE, ...BUILD_SYSTEMS[type], ...USES_ZLIB });
    for (const args of type === 'make' ? ['satisfy', 'satisfy -f lib'] : ['satisfy']) {
      const result = await project.ok(args, environment);
      expect(warningsOf(result)).toEqual(['warning: lib: its build used zlib.h, which its key does not cover']);
      expect(lineIn(result)).toBe('system-dependencies: [zlib]');
    }
  });

  test.each(['windows:x86_64', 'linux:aarch64'])(
    "the headers of the toolchain for %s are not the system's",
    async (target) => {
      const files = { 'code/src/a.c': '#include <errno.h>\n#include <stdio.h>\n#include <sys/stat.h>\nint a;' };
      const project = newMachine().project('a', { lib: { directory: 'code' } }, files);
      expect(warningsOf(await project.ok(`satisfy -t ${target}`))).toEqual([]);
    },
  );

  test('a compiler that CMake is given by its whole path is observed through Ninja', async () => {
    const lib = { ...TWO_COMPILED.lib, project: { 'cmake-options': { CMAKE_C_COMPILER: '/usr/bin/gcc' } } };
    const project = newMachine().project(
      'a',
      { ...TWO_COMPILED, lib },
      { ...BASE, ...BUILD_SYSTEMS.cmake, ...USES_ZLIB },
    );
    expect(lineIn(await project.ok('satisfy'))).toBe('system-dependencies: [zlib]');
  });

  test.each(['gcc', 'clang'])('with %s, what a library or its dependency declares is set aside', async (CC) => {
    const files = {
      'src/a.c': '#include <zlib.h>\n#include <bzlib.h>\nint a(void) { return *zlibVersion() + *BZ2_bzlibVersion(); }',
    };
    const step = '$CC -shared -fPIC a.c -lz -lbz2 -o {build_directory}/lib/liba.so';
    const machine = newMachine();
    expect(lineIn(await machine.project('a', { lib: scripted(step) }, files).ok('satisfy', { CC }))).toBe(
      'system-dependencies: [zlib, { library: bz2 }, { header: bzlib.h }]',
    );
    const base = scripted(step, { 'system-dependencies': ['zlib', { library: 'bz2' }, { header: 'bzlib.h' }] });
    const declared = machine.project('b', { base, lib: scripted(step, { dependencies: 'base' }) }, files);
    expect(warningsOf(await declared.ok('satisfy', { CC }))).toEqual([]);
  });

  test.runIf(process.getuid() === 0)(
    "FreeType finds zlib by itself, and a machine without zlib's files builds its own (needs root)",
    async () => {
      const { url, checksum } = upstream('freetype');
      const off = ['BZIP2', 'PNG', 'HARFBUZZ', 'BROTLI'].map((name) => [`FT_DISABLE_${name}`, true]);
      const options = { ...Object.fromEntries(off), CMAKE_BUILD_TYPE: 'None' };
      const libraries = { freetype: { download: url, checksum, project: { 'cmake-options': options } } };
      const machine = newMachine();
      machine.environment.NEEDY_SANDBOX = 'true';
      const first = await machine.project('a', libraries).ok('satisfy');
      expect([warningsOf(first), lineIn(first)]).toEqual([
        ['warning: freetype: its build used libz.so.1, zlib.h, which its key does not cover'],
        'system-dependencies: [zlib]',
      ]);

      // In a mount namespace of its own, an overlay hides zlib's development files.
      const withoutZlib = `cd ..; mkdir -p layers; mount -t tmpfs layers layers; mkdir layers/upper layers/work
      mount -t overlay overlay -o lowerdir=/usr,upperdir=$PWD/layers/upper,workdir=$PWD/layers/work /usr
      rm $(dpkg-query --listfiles zlib1g-dev | grep -E '\\.(h|a|so|pc)$' | grep -v /doc/); cd "$0"; exec needy satisfy --json`;
      for (const [name, outcome] of [
        ['b', 'built'],
        ['c', 'restored'],
      ]) {
        const project = machine.project(name, libraries);
        const result = await project.start(['unshare', '-m', 'sh', '-ec', withoutZlib, name]);
        expect([outcomesOf(result), warningsOf(result)]).toEqual([{ freetype: outcome }, []]);
        expect(result.stderr).toMatch(/it was built with .*z.*, which this machine lacks/);
      }
    },
  );
});
