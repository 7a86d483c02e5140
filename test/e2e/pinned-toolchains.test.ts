import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PIN, pinnedProject, prebuiltOf, scriptToolchain } from '../helpers/pinned.ts';
import { INSTALL, newMachine, scripted, SOURCE, warningsOf } from '../helpers/sandbox.ts';

const CODE = { 'src/a.c': 'int mark(void) { return PINNED; }\n' };
const MARKED = scripted(['echo PINNED | $CC -E -P - > {build_directory}/mark']);
const NO_COMPILERS = ['cc', 'gcc', 'clang', 'c++', 'g++', 'clang++', 'ar', 'ranlib'];

describe('a pinned toolchain', () => {
  test('gives one key, before it is on disk, whatever the machine and the shell have', async () => {
    const machine = newMachine();
    const project = await pinnedProject(machine, 'project', { lib: MARKED }, SOURCE);
    const elsewhere = {
      PATH: machine.pathWithout(...NO_COMPILERS),
      CC: 'clang -m32',
      AR: 'llvm-ar',
      LD_LIBRARY_PATH: '/opt/lib',
      CPATH: '/opt/include',
    };
    const { key, inputs } = await project.json('key lib');

    expect(await project.key('lib', elsewhere)).toBe(key);
    expect(project.has(project.installed('acme'))).toBe(false);
    const hash = (await project.key('acme')).split('/').at(-1);
    expect(inputs.toolchain.cxx).toEqual({ family: 'pinned', from: 'acme', key: hash, args: ['bin/acme-linux-g++'] });
    expect(await project.key('lib', { CFLAGS: '-O1' })).not.toBe(key);

    expect(await project.satisfy('lib', elsewhere)).toEqual({ acme: 'built', lib: 'built' });
    expect(project.read(project.installed('lib', 'mark')).trim()).toBe('1');
    expect(await project.key()).toBe(key);
    await pinnedProject(machine, 'project', { lib: MARKED }, SOURCE, { mark: 2 });
    expect(await project.satisfy()).toEqual({ acme: 'built', lib: 'built' });
    expect(project.read(project.installed('lib', 'mark')).trim()).toBe('2');
  });

  test('is linked into a second checkout and another profile, not unpacked or copied', async () => {
    const machine = newMachine();
    const [first, second] = await Promise.all(['first', 'second'].map((name) => pinnedProject(machine, name, {})));
    await first.satisfy();
    expect(await second.satisfy()).toEqual({ acme: 'restored' });
    expect(await second.satisfy('--profile debug')).toEqual({ acme: 'restored' });

    const ofDebug = (await second.ok('builddir acme --profile debug')).stdout.trim();
    const files = [first.installed('acme'), second.installed('acme'), ofDebug].map((folder) => `${folder}/${PIN.cc}`);
    expect(new Set(files.map((file) => fs.statSync(file).ino)).size).toBe(1);
    expect(first.has('needs/acme/source')).toBe(false);
    await second.ok('verify');
  });

  test('builds with its own archiver, also under CMake and a Makefile that names plain tools', async () => {
    const machine = newMachine();
    const more = {
      'bin/acme-linux-ar': `#!/bin/sh\necho "$*" >> ${machine.path('archived')}\nexec /usr/bin/ar "$@"\n`,
    };
    const files = {
      ...CODE,
      'src/CMakeLists.txt':
        'cmake_minimum_required(VERSION 3.10)\nproject(a C)\nadd_library(one a.c)\ninstall(TARGETS one)\n',
      'src/Makefile': 'all:\n\tgcc -c a.c\n\tar rc libtwo.a a.o\ninstall:\n\tcp libtwo.a $(PREFIX)/lib\n',
    };
    const libraries = {
      one: { directory: 'src', project: { type: 'cmake' } },
      two: { directory: 'src', project: { type: 'make' } },
    };
    const project = await pinnedProject(machine, 'project', libraries, files, { more });

    expect(warningsOf(await project.ok('satisfy'))).toEqual([]);
    expect(machine.read('archived')).toMatch(/libone\.a/);
    expect(machine.read('archived')).toMatch(/libtwo\.a/);
  });

  test('gives the same files in any checkout, though its archiver records times and run paths begin as whole paths', async () => {
    const machine = newMachine();
    const more = { 'bin/acme-linux-ar': '#!/bin/sh\nkey=$1; shift; exec /usr/bin/ar ${key}U "$@"\n' };
    const shared = (name, flags = '') =>
      `$CC -shared -fPIC -Wl,--build-id=none a.c ${flags} -o {build_directory}/lib/lib${name}.so`;
    const libraries = {
      base: scripted(shared('base')),
      lib: scripted([shared('lib', '$LDFLAGS -lbase'), '$CC -c a.c; ar rc {build_directory}/lib/liblib.a a.o'], {
        dependencies: 'base',
      }),
    };
    const digests = [];
    for (const name of ['a', 'much/longer']) {
      const project = await pinnedProject(machine, name, libraries, CODE, { more });
      await project.satisfy('--no-cache');
      digests.push(JSON.parse(project.read(project.installed('lib', 'needy.status'))).receipt.digest);
      expect(await project.sh(`TZ=UTC ar tv ${project.installed('lib', 'lib/liblib.a')}`)).toMatch(
        / 0\/0 .* 1970 a\.o$/,
      );
    }
    expect(digests[1]).toBe(digests[0]);
  });

  test("that borrows the machine's C library makes its version a requirement of what it builds", async () => {
    const project = await pinnedProject(newMachine(), 'project', { lib: MARKED }, SOURCE);
    await project.satisfy();
    const { system } = JSON.parse(project.read(project.installed('lib', 'needy.status'))).receipt;
    const version = await project.sh('getconf GNU_LIBC_VERSION');
    expect(system.requirements).toContainEqual(
      expect.objectContaining({ name: 'libc.so.6', versions: [version.replace('glibc ', 'GLIBC_')] }),
    );
  });

  test('has the processor in the key only if a flag asks for all that it can do', async () => {
    const project = await pinnedProject(newMachine(), 'project', { lib: MARKED }, SOURCE);
    const processorWith = async (CFLAGS) => (await project.json('key lib', { CFLAGS })).inputs.toolchain.c.processor;
    expect(await processorWith('-O2')).toBeUndefined();
    expect(await processorWith('-march=native')).toMatch(/^[0-9a-f]{64}$/);
  });

  test("for another target is installed only for that target, and the host's builds that build's own programs", async () => {
    const machine = newMachine();
    const board = await prebuiltOf('board', { 'bin/board-gcc': '#!/bin/sh\nexec /usr/bin/gcc -DPINNED=7 "$@"\n' });
    const lib = scripted(['for cc in $CC $HOST_CC; do echo PINNED | $cc -E -P -; done > {build_directory}/mark']);
    const top = { toolchains: { host: PIN, board: { from: 'board', cc: 'board-gcc', architecture: 'm4' } } };
    const project = await pinnedProject(
      machine,
      'p',
      { board: board.library, lib },
      { ...SOURCE, ...board.files },
      { top },
    );

    expect(await project.satisfy()).toEqual({ acme: 'built', lib: 'built' });
    expect(await project.satisfy('-t board')).toEqual({ acme: 'up-to-date', board: 'built', lib: 'built' });
    expect(project.read('needs/lib/build/board/m4/mark').match(/\d/g)).toEqual(['7', '1']);
  });

  test.each([
    [{ cc: 'bin/gcc' }, /acme has no C compiler at bin\/gcc[^]*bin holds: acme-linux-g\+\+, acme-linux-gcc/],
    [{ cxx: 'bin/c++' }, /acme has no C\+\+ compiler at bin\/c\+\+/],
    [{ sysroot: 'root' }, /acme has no sysroot at root/],
    [{ cc: 'bin/broken-gcc' }, /the C compiler of acme does not run/],
    [{ cc: '/usr/bin/gcc' }, /needs\.yaml:\d+: toolchains\.host\.cc leads outside the library acme/],
    [{ cc: undefined }, /needs\.yaml:\d+: toolchains\.host has "from", but no "cc"/],
    [{ from: 'acne' }, /toolchains\.host\.from names an unknown library "acne"[^]*did you mean "acme"/],
    [{ from: 'lib' }, /toolchains\.host\.from forms a cycle: lib -> lib \(its toolchain\)[^]*type: prebuilt/],
  ])('with %j is an error that says so', async (change, message) => {
    const options = {
      more: { 'bin/broken-gcc': '#!/missing\n' },
      top: { toolchains: { host: { ...PIN, ...change } } },
    };
    const project = await pinnedProject(newMachine(), 'project', { lib: MARKED }, SOURCE, options);
    const { status, stderr } = await project.needy('satisfy');
    expect(stderr).toMatch(message);
    expect(status).not.toBe(0);
  });

  test('that depends on a compiled library is a cycle', async () => {
    const acme = await scriptToolchain();
    const libraries = { acme: { ...acme.library, dependencies: 'lib' }, lib: MARKED };
    const project = await pinnedProject(newMachine(), 'project', libraries, SOURCE);
    expect((await project.needy('key lib')).stderr).toMatch('forms a cycle: acme -> lib -> acme (its toolchain)');
  });
});

describe('tools', () => {
  test('are on PATH for every build and in its key, and a tool is built with those that need nothing', async () => {
    const machine = newMachine();
    const checkoutWith = async (word) => {
      const say = await prebuiltOf('say', { 'bin/say': `#!/bin/sh\necho ${word}\n` });
      const makesEcho =
        'mkdir {build_directory}/bin; printf "#!/bin/sh\\necho $(say) again\\n" > {build_directory}/bin/repeat';
      const libraries = {
        say: say.library,
        base: scripted(INSTALL),
        repeat: scripted([makesEcho, 'chmod +x {build_directory}/bin/repeat'], { dependencies: 'base' }),
        lib: scripted('(say; repeat) > {build_directory}/said', { dependencies: 'base' }),
      };
      return machine.folder('project', {
        'needs.yaml': { tools: ['say', 'repeat'], libraries },
        ...SOURCE,
        ...say.files,
      });
    };
    for (const word of ['one', 'two']) {
      const project = await checkoutWith(word);
      await project.satisfy('lib');
      expect(project.read(project.installed('lib', 'said'))).toBe(`${word}\n${word} again\n`);
    }
  });

  test("keep their own libraries out of CMake's searches", async () => {
    const tool = await prebuiltOf('tool', { 'bin/tool': '#!/bin/sh\n', 'lib/cmake/Inner/InnerConfig.cmake': '\n' });
    const project = newMachine().folder('project', {
      'needs.yaml': { tools: 'tool', libraries: { tool: tool.library, lib: { directory: 'src' } } },
      'src/CMakeLists.txt': [
        'cmake_minimum_required(VERSION 3.10)',
        'project(a NONE)',
        'find_package(Inner QUIET)',
        'find_program(TOOL tool REQUIRED)',
        'install(FILES CMakeLists.txt DESTINATION found-${Inner_FOUND})',
      ].join('\n'),
      ...tool.files,
    });
    await project.satisfy();
    expect(project.has(project.installed('lib', 'found-0'))).toBe(true);
  });
});

describe('a prebuilt library', () => {
  const FILES = { 'include/v.h': 'int v(void);\n', 'lib/libv.a': '!<arch>\n' };

  test('is installed unchanged, under one key for all compilers, flags and profiles', async () => {
    const { library, files } = await prebuiltOf('lib', FILES);
    const project = newMachine().project(
      'p',
      { lib: { ...library, dependencies: 'base' }, base: scripted(INSTALL) },
      { ...files, ...SOURCE },
    );
    await project.satisfy();
    expect(project.files(project.installed('lib'))).toEqual([...Object.keys(FILES), 'needy.status']);
    const other = { CC: 'gcc -DOTHER', CFLAGS: '-O1', CPATH: '/opt', NEEDY_PROFILE: 'debug' };
    expect(await project.key('lib', other)).toBe(await project.key());
  });

  test("is found by pkg-config in another library's build, though its own .pc file names the vendor's prefix", async () => {
    const pc = 'prefix=/opt/vendor\nName: v\nDescription: v\nVersion: 1\nCflags: -I${prefix}/include\n';
    const { library, files } = await prebuiltOf('v', { ...FILES, 'lib/pkgconfig/v.pc': pc });
    const lib = scripted('cp $(pkg-config --variable=prefix v)/include/v.h {build_directory}/include', {
      dependencies: 'v',
    });
    const project = newMachine().project('project', { v: library, lib }, { ...files, ...SOURCE });
    await project.satisfy();
    expect(project.has(project.installed('lib', 'include/v.h'))).toBe(true);
  });

  test('may have steps, but they have no compiler', async () => {
    const { library, files } = await prebuiltOf('lib', FILES);
    const withStep = (step) => ({ lib: { ...library, project: { type: 'prebuilt', 'post-build': step } } });
    const machine = newMachine();
    const project = machine.project('project', withStep('cp include/v.h {build_directory}/include/w.h'), files);
    await project.satisfy();
    expect(project.has(project.installed('lib', 'include/w.h'))).toBe(true);

    machine.project('project', withStep('$CC --version'));
    expect((await project.needy('satisfy')).stderr).toMatch('a prebuilt library has no compiler');
  });

  test('gives way to a plugin of the same name', async () => {
    const plugin = `function description() return 'x' end
function discover() return {} end
function execute() end`;
    const libraries = { lib: { directory: 'src', project: { type: 'prebuilt' } } };
    const project = newMachine().project('project', libraries, { ...SOURCE, 'plugins/prebuilt.lua': plugin });
    expect((await project.json('key lib')).inputs.project.plugin).toBe('prebuilt');
  });
});
