import { expect, test } from 'vitest';
import { BASE, BUILD_SYSTEMS, MAIN, TWO_COMPILED } from '../helpers/fixtures.ts';
import { INSTALL, newMachine, scripted, SOURCE } from '../helpers/sandbox.ts';

const HEAD = 'cmake_minimum_required(VERSION 3.15)\nproject(app C)\n';
const FILES = { ...BASE, ...BUILD_SYSTEMS.cmake, ...MAIN };
const APP = `${HEAD}include(cmake/needy.cmake)\nadd_executable(app main.c)\ntarget_link_libraries(app needy::lib)`;

test('one include builds the libraries, shares keys with a satisfy of its profile, and follows edits', async () => {
  const machine = newMachine();
  const first = machine.project('a', TWO_COMPILED, { ...FILES, 'CMakeLists.txt': APP });
  await first.ok('generate cmake --output cmake/needy.cmake');
  expect(first.read('cmake/needy.cmake')).not.toContain(machine.top);
  expect(await first.sh('cmake -B build -DCMAKE_BUILD_TYPE=Debug >&2; cmake --build build >&2; build/app')).toBe('42');
  expect(await first.satisfy('--profile debug')).toEqual({ base: 'up-to-date', lib: 'up-to-date' });
  expect(await first.sh('cmake --build build')).not.toMatch(/Configuring|Building/);

  first.write({ 'base/src/base.c': 'int base(void) { return 50; }' });
  expect(await first.sh('cmake --build build >&2; build/app')).toBe('52');
  first.write({ 'other/src/base.c': 'int base(void) { return 60; }', 'other/include/base.h': 'int base(void);' });
  await first.sh('cmake --build build');
  first.write({ 'needs.yaml': { libraries: { ...TWO_COMPILED, base: { directory: 'other' } } } });
  expect(await first.sh('cmake --build build >&2; build/app')).toBe('62');
});

test("as a top-level include it needs no edit, passes CMake's flags, and keeps the project's own include", async () => {
  const project = newMachine().project(
    'a b',
    { base: TWO_COMPILED.base },
    {
      'base/src/base.c': 'int lib(void) { return ANSWER; }',
      'base/include/base.h': '',
      'own.cmake': 'set(OWN 1)',
      ...MAIN,
      'CMakeLists.txt': `${HEAD}find_library(BASE base REQUIRED)\nadd_executable(app\${OWN} main.c)\ntarget_link_libraries(app1 \${BASE})`,
    },
  );
  await project.ok('generate cmake');
  const configure =
    'cmake -B build -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needs/needy.cmake "-DCMAKE_PROJECT_INCLUDE=$PWD/own.cmake"';
  for (const answer of ['7', '8'])
    expect(
      await project.sh(`${configure} -DCMAKE_C_FLAGS=-DANSWER=${answer} >&2; cmake --build build >&2; build/app1`),
    ).toBe(answer);
  const failed = await project.start(['sh', '-c', `${configure} -DCMAKE_C_FLAGS=`]);
  expect([failed.status, failed.stderr]).toEqual([1, expect.stringMatching(/ANSWER[^]*needy satisfy failed/)]);
});

test('run, env and ldflags --libs serve a plain compiler, and change no key', async () => {
  const project = newMachine().project('a', TWO_COMPILED, { ...FILES, 'use.c': '#include <base.h>' });
  expect((await project.needy('ldflags --libs')).stderr).toContain('is not installed');
  expect(await project.sh('needy run -- cc main.c use.c -llib -lbase -o app; ./app')).toBe('42');
  expect(await project.sh('cc main.c $(needy ldflags --libs lib) -o app; ./app')).toBe('42');
  expect(await project.sh('eval "$(needy env)"; cc -c use.c; needy env; needy status')).toBe(
    'base  up-to-date\nlib   up-to-date'.replace(/^/, (await project.ok('env')).stdout),
  );
  expect((await project.needy(['run', '--', 'sh', '-c', 'exit 7'])).status).toBe(7);
});

test('archives link in the order of their symbols, with the packages, private flags and paired options that they need', async () => {
  const archive = (name, code) =>
    `echo '${code}' > ${name}.c; $CC -c ${name}.c; ar rcs {build_directory}/lib/lib${name}.a ${name}.o`;
  const pc = (name, lines) =>
    `mkdir -p {build_directory}/lib/pkgconfig; printf 'Name: x\\nDescription: x\\nVersion: 1\\n${lines}\\n' > {build_directory}/lib/pkgconfig/${name}.pc`;
  const libraries = {
    core: scripted([
      archive('core', 'int core;'),
      archive('extra', 'int extra = 42;'),
      pc('libcore', 'Libs: -u core -lcore'),
      pc('core-extra', 'Libs: -lextra'),
    ]),
    mid: scripted(
      [
        archive('mid', 'extern int extra; int *mid = &extra;'),
        pc('mid', 'Requires.private: core-extra\\nCflags.private: -DIS_STATIC\\nLibs: -lmid'),
      ],
      { dependencies: 'core' },
    ),
    lib: scripted([archive('a', 'extern int *mid; int **a = &mid;'), archive('z', 'extern int **a; int ***z = &a;')], {
      dependencies: ['mid', 'core'],
    }),
  };
  const project = newMachine().project('a', libraries, {
    ...SOURCE,
    'main.c': 'extern int ***z;\nint main(void) { return ***z - 41 - IS_STATIC; }',
    'CMakeLists.txt': APP,
  });
  await project.sh(
    'needy generate cmake -o cmake/needy.cmake; cmake -B build; cmake --build build; build/app; cc $(needy cflags --all) main.c $(needy ldflags --libs); ./a.out',
  );
  expect(project.read(project.installed('lib', 'lib/pkgconfig/lib.pc'))).toContain('Requires: libcore, mid');
});

test("a toolchain file's compile options reach the libraries, and so do flags beside NEEDY_TARGET", async () => {
  const project = newMachine().project(
    'a',
    { lib: { directory: 'base' } },
    {
      'base/src/lib.c': 'int lib(void) { return ANSWER; }',
      ...MAIN,
      'own.cmake': 'add_compile_options(-DANSWER=7)',
      'CMakeLists.txt': APP,
    },
  );
  await project.ok('generate cmake -o cmake/needy.cmake');
  const run = (options) =>
    project.sh(`rm -rf build; { cmake -B build ${options}; cmake --build build; } >&2; build/app`);
  expect([await run('--toolchain own.cmake'), await run('-DNEEDY_TARGET=host -DCMAKE_C_FLAGS=-DANSWER=8')]).toEqual([
    '7',
    '8',
  ]);
});

test('a build folder that was configured under "needy run" builds and runs without it', async () => {
  const steps =
    'echo "int lib(void) { return 42; }" > lib.c; $CC -shared -fPIC lib.c -o {build_directory}/lib/liblib.so';
  const project = newMachine().project(
    'a',
    { lib: scripted([INSTALL, steps]) },
    {
      ...SOURCE,
      'main.c': `#include <a.h>\n${MAIN['main.c']}`,
      'CMakeLists.txt': `${HEAD}find_library(L lib)\nfind_path(H a.h)\nadd_executable(app main.c)\ntarget_include_directories(app PRIVATE \${H})\ntarget_link_libraries(app \${L})`,
    },
  );
  expect((await project.needy('env')).stderr).toContain('run "needy satisfy" first');
  expect(await project.sh('{ needy run -- cmake -B build; cmake --build build; } >&2; build/app')).toBe('42');
});

test('a library whose name ends in "framework" is not taken for the flag -framework', async () => {
  const project = newMachine().project(
    'a',
    { test_framework: { directory: 'lib' } },
    {
      'lib/src/lib.c': 'int lib(void) { return 42; }',
      'lib/include/lib.h': '',
      ...MAIN,
      'CMakeLists.txt': APP.replace('needy::lib', 'needy::test_framework'),
    },
  );
  await project.ok('generate cmake --output cmake/needy.cmake');
  expect(await project.sh('cmake -B build >&2; cmake --build build >&2; build/app')).toBe('42');
});
