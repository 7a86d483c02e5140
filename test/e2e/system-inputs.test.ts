import { describe, expect, test } from 'vitest';
import { INSTALL, newMachine, outcomesOf, scripted, SOURCE, warningsOf } from '../helpers/sandbox.ts';
import { installSystemLibrary, OPTIONAL_USER } from '../helpers/system-library.ts';

const OPTIONAL = scripted('sh build.sh {build_directory}');
const USES_HEADER = { 'src/a.c': '#include <stdio.h>\n#include <sys.h>\n', 'src/b.c': 'int main(void) { return 0; }' };
const receiptOf = (project, library = 'lib') =>
  JSON.parse(project.read(project.installed(library, 'needy.status'))).receipt;
const usesSystem = async (project) =>
  (await project.sh(`readelf -d ${project.installed('lib', 'lib/liblib.so')}`)).includes('libsys');

async function machineWithSystem() {
  const machine = newMachine();
  return Object.assign(machine, { system: await installSystemLibrary(machine) });
}

describe.runIf(process.platform === 'linux')('what a build takes from the system', () => {
  test('is named in one warning, whose line makes it part of the key', async () => {
    const machine = await machineWithSystem();
    const project = machine.project('a', { lib: OPTIONAL }, OPTIONAL_USER);
    const result = await project.ok('satisfy');
    expect(warningsOf(result)).toEqual([
      'warning: lib: its build used libsys.so.1, sys.h, which its key does not cover',
    ]);
    const [line] = /system-dependencies: .*/.exec(result.stderr);
    expect(line).toBe('system-dependencies: [{ library: sys }, { header: sys.h }]');
    expect(receiptOf(project)).toMatchObject({
      checked: true,
      system: { requirements: [{ kind: 'soname', name: 'libsys.so.1', versions: ['SYS_2'] }] },
    });

    project.write({
      'needs.yaml': `strict-inputs: true\nlibraries:\n  lib: ${JSON.stringify(OPTIONAL).slice(0, -1)}, ${line} }`,
    });
    const declared = await project.ok('satisfy --json');
    expect([outcomesOf(declared), warningsOf(declared), receiptOf(project).system]).toEqual([
      { lib: 'built' },
      [],
      undefined,
    ]);
    machine.system.write({ 'include/sys.h': 'int sys_two(void);' });
    expect(await project.satisfy()).toEqual({ lib: 'built' });
    machine.system.remove('lib');
    expect((await project.needy('satisfy')).stderr).toContain('does not find its system dependency, the library sys');
  });

  test.each([
    '$CC -c a.c',
    '$CC -c a.c b.c',
    '$CC a.c b.c -o program',
    '$CC -MMD -c a.c -o out.o; rm out.d',
    '$CC -MD -MF deps -MT x -c a.c; rm deps',
    '$CC -Wp,-MMD,deps -c a.c',
    '$CXX -x c++ -c - -o out.o < a.c',
    'env -i PATH="$PATH" CPATH="$CPATH" gcc -c a.c',
  ])('a header is seen in: %s', async (step) => {
    const project = (await machineWithSystem()).project('a space', { lib: scripted(step) }, USES_HEADER);
    expect(warningsOf(await project.ok('satisfy'))).toEqual([expect.stringContaining('its build used sys.h, which')]);
  });

  test.each([
    ['a configure step', { 'configure-steps': '$CC -c a.c', 'build-steps': ':' }],
    ["Autoconf's test program", { 'build-steps': 'cp a.c conftest.c; $CC -c conftest.c' }],
    ['a test program that is deleted', { 'build-steps': 'cp a.c try.c; $CC -c try.c; rm try.c' }],
    [
      "CMake's test programs, when it configures during the build",
      {
        'build-steps': `printf 'cmake_minimum_required(VERSION 3.15)\\nproject(inner C)' > CMakeLists.txt; cmake -B inner`,
      },
    ],
    ['a compile to nowhere', { 'build-steps': '$CC -c a.c -o /dev/null' }],
    ['a compile that fails', { 'build-steps': '! $CC -c a.c -Dsys_one=1 -MD' }],
  ])('a probe does not count: %s', async (_, project) => {
    const checkout = (await machineWithSystem()).project('a', { lib: { directory: 'src', project } }, USES_HEADER);
    expect(warningsOf(await checkout.ok('satisfy'))).toEqual([]);
  });

  test.each([
    ['a .pc file', 'lib/pkgconfig/lib.pc', 'Name: lib\nLibs: -llib\nLibs.private: -lm -lsys -lws2_32'],
    ['a .la file', 'lib/liblib.la', "dependency_libs=' -lsys -lpthread'"],
    [
      'a CMake file',
      'lib/libConfig.cmake',
      'set_target_properties(lib PROPERTIES INTERFACE_LINK_LIBRARIES "m;\\$<LINK_ONLY:sys>")',
    ],
    [
      "a CMake file, as a find module's target",
      'lib/libConfig.cmake',
      'set_target_properties(lib PROPERTIES INTERFACE_LINK_LIBRARIES "Threads::Threads;Sys::Sys")',
    ],
  ])('a library is seen in %s, and a machine that cannot link it has a miss', async (_, file, text) => {
    const machine = await machineWithSystem();
    const checkout = (name) =>
      machine.project(name, { lib: scripted('cp -R lib {build_directory}') }, { [`src/${file}`]: text });
    expect(warningsOf(await checkout('a').ok('satisfy'))).toEqual([expect.stringContaining('used libsys.so.1, which')]);
    machine.system.remove('lib/libsys.so');
    expect((await checkout('b').ok('satisfy')).stderr).toContain('built with -lsys, which this machine lacks');
  });

  test('a header of the project that is in no key is named, with the line for `inputs`', async () => {
    const lib = scripted('$CC -I{needs_file_directory}/extra -c a.c');
    const files = { 'src/a.c': '#include <extra.h>', 'extra/extra.h': '' };
    const machine = newMachine();
    expect((await machine.project('a', { lib }, files).ok('satisfy')).stderr).toContain('inputs: [extra/extra.h]');
    expect(warningsOf(await machine.project('b', { lib: { ...lib, inputs: 'extra' } }, files).ok('satisfy'))).toEqual(
      [],
    );
  });

  test("the C library's and the kernel's headers are the toolchain's, with or without a package database", async () => {
    const headers = ['stdio.h', 'pthread.h', 'sys/socket.h', 'linux/netlink.h', 'arpa/inet.h', 'vector', 'thread'];
    const files = { 'src/a.cpp': headers.map((name) => `#include <${name}>\n`).join('') };
    const machine = newMachine();
    const project = machine.project(
      'a',
      { lib: scripted('$CXX -shared -fPIC a.cpp -o {build_directory}/lib/liba.so -lm -pthread') },
      files,
    );
    for (const PATH of [machine.environment.PATH, machine.pathWithout('dpkg-query', 'rpm', 'pacman')])
      expect(warningsOf(await project.ok('satisfy -f', { PATH }))).toEqual([]);
  });

  test('is an error under strict-inputs, with nothing stored, and a cached build that took it is a miss', async () => {
    const machine = await machineWithSystem();
    const needs = { 'needs.yaml': { 'strict-inputs': true, libraries: { lib: OPTIONAL } } };
    const strict = machine.folder('strict', { ...needs, ...OPTIONAL_USER });
    expect(await strict.needy('satisfy')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('[{ library: sys }'),
    });
    expect([machine.objects(), strict.has(strict.installed('lib'))]).toEqual([[], false]);
    const lax = machine.project('lax', { lib: OPTIONAL }, OPTIONAL_USER);
    await lax.satisfy();
    for (const project of [strict, lax.write(needs)]) expect((await project.needy('satisfy')).status).toBe(1);
  });

  test('an entry of system-dependencies with both keys, or a mistyped one, is an error with its line', async () => {
    const project = newMachine().folder('a', SOURCE);
    const errorFor = async (entry) =>
      (
        await project
          .write({ 'needs.yaml': `libraries:\n  lib:\n    directory: src\n    system-dependencies: ${entry}` })
          .needy('satisfy')
      ).stderr;
    expect(await errorFor('{ library: z, header: z.h }')).toMatch(
      /needs.yaml:4: .* needs either "library" or "header"/,
    );
    expect(await errorFor('[{ libary: z }]')).toMatch(/needs.yaml:4: [^]*did you mean "library"/);
  });
});

describe.runIf(process.platform === 'linux')('a machine that lacks what a cached build took', () => {
  async function team(libraries = { lib: OPTIONAL }, files = OPTIONAL_USER) {
    const machine = await machineWithSystem();
    machine.environment.NEEDY_BUILD_CACHES = machine.path('team');
    let count = 0;
    /** Each checkout has an empty local cache. */
    const checkout = () => {
      const project = machine.project(`checkout${++count}`, libraries, { ...SOURCE, ...files });
      return Object.assign(project, {
        environment: { ...machine.environment, NEEDY_CACHE_DIR: project.path('.cache') },
      });
    };
    await checkout().satisfy();
    const sums = () => machine.sh('cd team; find * -type f | sort | xargs sha256sum');
    return { machine, checkout, sums };
  }

  test.each([
    ['the soname', 'libsys.so.1,', (machine) => machine.system.remove('lib')],
    ['a symbol version', 'libsys.so.1 (SYS_2),', (machine) => installSystemLibrary(machine, { versions: ['SYS_1'] })],
  ])('%s: its own build is cached under a second key, and the first object stays', async (_, named, takeAway) => {
    const { machine, checkout, sums } = await team();
    const first = await sums();
    await takeAway(machine);
    const lacking = checkout();
    const result = await lacking.ok('satisfy --json --strict-cache');
    expect(outcomesOf(result)).toEqual({ lib: 'built' });
    expect(result.stderr).toContain(`it was built with ${named} which this machine lacks`);
    expect(await lacking.satisfy()).toEqual({ lib: 'up-to-date' });
    await lacking.sh(
      'needy verify; needy satisfy --recache; needy prebuild; needy cache push; needy cache verify ../team',
    );
    expect([(await sums()).includes(first), machine.objects('team').length]).toEqual([true, 2]);

    const alike = checkout();
    expect((await alike.json('plan')).waves).toEqual([]);
    expect((await alike.json('explain lib')).action).toBe('restore');
    expect(await alike.satisfy('--no-build')).toEqual({ lib: 'restored' });
    await installSystemLibrary(machine);
    const having = checkout();
    expect([await having.satisfy(), receiptOf(having).inputs.unmet, await usesSystem(having)]).toEqual([
      { lib: 'restored' },
      undefined,
      true,
    ]);
  });

  test('a header matters only if the installed headers include it', async () => {
    const libraries = {
      inner: scripted('$CC -c a.c'),
      outer: scripted('$CC -c a.c; cp a.c {build_directory}/include/a.h'),
    };
    const { machine, checkout } = await team(libraries, USES_HEADER);
    machine.system.remove('include');
    const result = await checkout().needy('satisfy --json --no-build');
    expect(outcomesOf(result)).toEqual({ inner: 'restored', outer: 'failed' });
    expect(result.stderr).toContain('built with sys.h, which this machine lacks');
  });

  test('what is built on a second key gets one too, whichever machine builds it first', async () => {
    const above = scripted(INSTALL, { dependencies: 'lib' });
    const { machine, checkout } = await team({ lib: OPTIONAL, above });
    await machine.sh('mv system away');
    expect(await checkout().satisfy()).toEqual({ lib: 'built', above: 'built' });
    await machine.sh(`rm -r team/${await checkout().key('above')}`);
    const lacking = checkout();
    expect([await lacking.satisfy(), await usesSystem(lacking)]).toEqual([
      { lib: 'restored', above: 'restored' },
      false,
    ]);
    await machine.sh('mv away system');
    expect(await checkout().satisfy()).toEqual({ lib: 'restored', above: 'built' });
  });
});
