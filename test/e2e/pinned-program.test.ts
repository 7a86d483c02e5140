import { expect, test } from 'vitest';
import { PIN, pinnedProject, prebuiltOf, scriptToolchain } from '../helpers/pinned.ts';
import { newMachine, scripted, warningsOf } from '../helpers/sandbox.ts';

const LIBRARY = { lib: scripted('$CC -c lib.c; ar rcs {build_directory}/lib/liblib.a lib.o') };
/** The program prints which toolchain compiled the library, and which compiled itself. */
const FILES = {
  'src/lib.c': 'int mark(void) { return PINNED; }',
  'main.c': '#include <stdio.h>\nint mark(void);\nint main(void) { printf("%d %d", mark(), PINNED); }',
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.24)
project(app C)
include(CheckCSourceCompiles)
check_c_source_compiles("int main(void) { return PINNED; }" IS_PINNED)
find_program(TOOL tool)
file(WRITE \${CMAKE_BINARY_DIR}/seen "\${IS_PINNED} \${TOOL}")
add_executable(app main.c)
target_link_libraries(app needy::lib)`,
};
const PRESET = {
  name: 'default',
  binaryDir: '${sourceDir}/build',
  toolchainFile: '${sourceDir}/needy-toolchain.cmake',
  cacheVariables: { CMAKE_PROJECT_TOP_LEVEL_INCLUDES: '${sourceDir}/needy.cmake' },
};

async function projectWithTool(machine, name, files = {}) {
  const tool = await prebuiltOf('tool', { 'bin/tool': '#!/bin/sh\necho pinned tool', 'include/tool.h': '' });
  const top = { tools: ['tool'] };
  return pinnedProject(
    machine,
    name,
    { ...LIBRARY, tool: tool.library },
    { ...FILES, ...tool.files, ...files },
    { top },
  );
}

async function repin(project, mark) {
  const [acme, needs] = [await scriptToolchain(mark), JSON.parse(project.read('needs.yaml'))];
  project.write({ ...acme.files, 'needs.yaml': { ...needs, libraries: { ...needs.libraries, acme: acme.library } } });
}

test('run and env lead a build to the pinned toolchain and tools, which are no dependencies', async () => {
  const project = await projectWithTool(newMachine(), 'a b', { Makefile: 'app: main.c\n\t$(CC) main.c -llib -o app' });
  expect((await project.needy('env')).stderr).toContain('is not installed');
  expect(await project.sh('needy run -- make -s; ./app', { CC: 'false' })).toBe('1 1');
  const inShell = await project.sh(`eval "$(needy env)"; needy env >first; eval "$(needy env)"; needy env >second
    cmp first second; gcc main.c -llib; ./a.out; echo; tool; needy satisfy 2>&1; needy ldflags --libs 2>&1; needy cflags`);
  expect(inShell).toMatch(/^1 1\npinned tool\n3 libraries: 3 up to date\n/);
  expect(inShell).not.toMatch(/warning|acme|\/tool\//);

  const { stderr } = await project.ok('ldflags');
  expect(stderr).toMatch(/the compiler on PATH is \S+c\+\+ \(\w+ [\d.]+\), but .* toolchain "acme" \(gcc [\d.]+\)/);
  expect(warningsOf(await project.ok('run -- true CC=/usr/bin/cc'))).toEqual([
    expect.stringContaining('CC is /usr/bin/cc'),
  ]);

  const { variables } = await project.json('env');
  await repin(project, 2);
  expect(await project.sh('needy run -- cc main.c -llib; ./a.out')).toBe('2 2');
  const stale = await project.start(['sh', '-c', '$CC -c main.c'], variables);
  expect([stale.status, stale.stderr]).toEqual([1, expect.stringContaining('no longer pins the toolchain')]);
});

test("one target's toolchain in the shell changes no key of another target", async () => {
  const top = { toolchains: { board: { ...PIN, triple: 'x86_64-acme-linux' } } };
  const project = await pinnedProject(newMachine(), 'a', LIBRARY, FILES, { top });
  const inShell = await project.sh(
    'needy satisfy -t board; eval "$(needy env -t board)"; $CC -c main.c; needy key lib',
  );
  expect(inShell).toBe(await project.key());
});

test('the toolchain file serves a fresh clone, and stops a folder whose pin has changed', async () => {
  const machine = newMachine();
  const origin = await projectWithTool(machine, 'a', {
    'CMakePresets.json': { version: 3, configurePresets: [PRESET] },
  });
  await origin.sh(`needy generate cmake cmake-toolchain; rm -r needs; mv ../a '../the clone'`);
  const project = machine.folder('the clone');
  const configured = await project.start(['cmake', '--preset', 'default']);
  expect([configured.status, configured.stderr]).toEqual([0, expect.not.stringContaining('Warning')]);
  expect(await project.sh('cmake --build build >&2; build/app')).toBe('1 1');
  expect(project.read('build/seen')).toBe(`1 ${project.installed('tool', 'bin/tool')}`);
  expect((await project.satisfy()).lib).toBe('up-to-date');

  await repin(project, 2);
  const stale = await project.start(['cmake', '--build', 'build']);
  expect(stale.status).not.toBe(0);
  expect(stale.stderr).toContain('The toolchain in the needs file has changed');
  expect(await project.sh('{ cmake --preset default --fresh; cmake --build build; } >&2; build/app')).toBe('2 2');
});

test("needy.cmake warns of another compiler, and the libraries keep the pin's", async () => {
  const project = await pinnedProject(newMachine(), 'a', LIBRARY, FILES);
  await project.ok('generate cmake');
  const { stderr } = await project.start(['cmake', '-B', 'build', '-DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake']);
  expect(stderr.replace(/\s+/g, ' ')).toMatch(
    /compiler is \S+cc \(\w+ [\d.]+\), but .* toolchain "acme" \(gcc [\d.]+\)/,
  );
  expect((await project.satisfy()).lib).toBe('up-to-date');
});

test("a program finds the toolchain's runtime, and deploy ships that but no other library of the toolchain", async () => {
  const machine = newMachine();
  const gcc = await machine.sh('command -v gcc');
  const project = machine.folder('a', {
    'needs.yaml': {
      toolchains: { host: { from: 'acme', cc: 'bin/gcc' } },
      libraries: { acme: { directory: 'acme', project: { type: 'prebuilt' } } },
    },
    'acme/bin/gcc': `#!/bin/sh\ntop=\${0%/bin/*}\nexec ${gcc} -B"$top/lib/" "$@"`,
    'acme/share/licenses/gomp/EXCEPTION': 'terms',
    'runtime.c': 'int runtime(void) { return 42; }',
    'main.c': '#include <stdio.h>\nint runtime(void);\nint main(void) { printf("%d", runtime()); }',
  });
  await project.sh(`mkdir acme/lib; cc -shared -fPIC runtime.c -Wl,-soname,libgomp.so.1 -o acme/lib/libgomp.so.1
    ln -s libgomp.so.1 acme/lib/libgomp.so; cp -L "$(cc -print-file-name=libc.so.6)" acme/lib`);
  expect(await project.sh('needy run -- cc main.c -lgomp -o app; ./app')).toBe('42');
  expect(await project.sh('ldd app')).not.toMatch(/libc\.so\.6 => .*needs/);

  project.write({ 'note.c': '__asm__(".ident \\"GCC: (Other) 1.0\\""); int main(void) { return 0; }' });
  await project.sh('cc note.c -o foreign; needy run -- cc note.c -o own');
  expect(warningsOf(await project.ok('deploy other foreign own'))).toEqual([
    expect.stringMatching(/foreign has code from GCC: \(Other\) 1.0, but .* toolchain "acme"/),
  ]);

  // A run path to the toolchain's own folder leads to its C library too.
  await project.sh('needy run -- cc main.c -lgomp -Wl,-rpath,"$(needy builddir acme)/lib" -o app');
  const report = await project.json('deploy dist app');
  expect(report.files.map(({ path }) => path)).toEqual(['bin/app', 'lib/libgomp.so.1', 'licenses/acme/gomp/EXCEPTION']);
  const needed = await project.sh("readelf -V app | grep -o 'Name: GLIBC_[0-9.]*' | cut -d_ -f2 | sort -V | tail -1");
  expect(report.glibc).toBe(needed);
  expect(await project.sh('rm -rf needs acme; dist/bin/app')).toBe('42');
});

test("without a pin, the toolchain file names the entry's compiler and flags", async () => {
  const toolchains = { host: { cc: 'gcc', flags: '-DPINNED=3' } };
  const project = newMachine().folder('a', {
    ...FILES,
    'needs.yaml': { toolchains, libraries: LIBRARY },
    'CMakePresets.json': { version: 3, configurePresets: [PRESET] },
  });
  const build = 'needy generate cmake cmake-toolchain; cmake --preset default; cmake --build build';
  expect(await project.sh(`{ ${build}; } >&2; build/app`)).toBe('3 3');
  expect(await project.satisfy()).toEqual({ lib: 'up-to-date' });
});
