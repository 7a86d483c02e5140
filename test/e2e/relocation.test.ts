import fs from 'node:fs';
import { expect, test } from 'vitest';
import { newMachine, scripted, SOURCE, warningsOf } from '../helpers/sandbox.ts';

test('text files name the new checkout after a restore, and after a move', async () => {
  const files = ['lib/pkgconfig/x.pc', 'lib/cmake/x.cmake', 'lib/libx.la', 'bin/x-config', 'include/x.h'];
  const steps = [
    'cd {build_directory}',
    'mkdir -p bin lib/pkgconfig lib/cmake',
    ...files.map((file) => `echo "own={build_directory}/lib base=$CMAKE_PREFIX_PATH" > ${file}`),
  ];
  const libraries = { base: scripted([]), lib: scripted(steps, { dependencies: 'base' }) };
  const machine = newMachine();
  await machine.project('a', libraries, SOURCE).satisfy();
  const check = async (project) => {
    expect((await project.satisfy()).lib).toBe('restored');
    for (const file of files)
      expect(project.read(project.installed('lib', file))).toBe(
        `own=${project.installed('lib')}/lib base=${project.installed('base')}\n`,
      );
  };
  await check(machine.project('a-longer/path', libraries, SOURCE));
  fs.renameSync(machine.path('a-longer'), machine.path('moved'));
  await check(machine.folder('moved/path'));
});

test('a path after a variable such as ${pc_sysrootdir} is relocated, and a longer path that ends alike is not', async () => {
  const text = (prefix, root) => `prefix=\${pc_sysrootdir}${prefix}
Cflags: -I\${prefix}/include/x
make=$(DESTDIR)${prefix}/lib $ENV{DESTDIR}/${prefix} $SYSROOT${prefix}
shell=\${PREFIX:-${prefix}} \${anything}${prefix}
other=/usr${root}/needs \${prefix}${root}/needs
`;
  const machine = newMachine();
  const steps = ['mkdir {build_directory}/lib/pkgconfig', 'sed "s|@|$PREFIX|g" x.pc > $PREFIX/lib/pkgconfig/x.pc'];
  const libraries = { lib: scripted(steps, { project: { environment: { PREFIX: '{build_directory}' } } }) };
  const files = { 'src/x.pc': text('@', machine.path('a')) };
  await machine.project('a', libraries, files).satisfy();
  const second = machine.project('second', libraries, files);
  expect(await second.satisfy()).toEqual({ lib: 'restored' });
  expect(second.read(second.installed('lib', 'lib/pkgconfig/x.pc'))).toBe(
    text(second.installed('lib'), machine.path('a')),
  );
  expect((await second.json('cflags --all')).flags).toContain(`-I${second.installed('lib', 'include/x')}`);
  await second.ok('verify');
});

const SHARED = {
  'base/base.c': 'int base(void) { return 40; }',
  'base/CMakeLists.txt':
    'cmake_minimum_required(VERSION 3.15)\nproject(base C)\nadd_library(base SHARED base.c)\ninstall(TARGETS base)',
  'src/lib.c': 'int base(void);\nint lib(void) { return base() + 2; }',
  'src/main.c': '#include <stdio.h>\nint lib(void);\nint main(void) { printf("%d %s", lib(), __FILE__); }',
  'src/CMakeLists.txt': `cmake_minimum_required(VERSION 3.15)
project(lib C)
find_library(BASE base REQUIRED)
add_library(lib SHARED lib.c)
target_link_libraries(lib PRIVATE \${BASE})
add_executable(tool main.c)
target_link_libraries(tool lib)
set_target_properties(tool PROPERTIES INSTALL_RPATH \${CMAKE_INSTALL_PREFIX}/lib)
install(TARGETS lib tool)`,
};

test.each([
  ['CMake', {}],
  [
    'steps',
    {
      'build-steps': [
        'mkdir {build_directory}/bin',
        '$CC -g -shared -fPIC lib.c $LDFLAGS -lbase -o {build_directory}/lib/liblib.so',
        '$CC -g $PWD/main.c -L{build_directory}/lib -Wl,-rpath,{build_directory}/lib -llib -o {build_directory}/bin/tool',
      ],
    },
  ],
])('shared libraries made by %s load from the new place', async (_, project) => {
  const libraries = { base: { directory: 'base' }, lib: { directory: 'src', dependencies: 'base', project } };
  const machine = newMachine();
  expect(warningsOf(await machine.project('a', libraries, SHARED).ok('satisfy'))).toEqual([]);
  machine.remove('a');
  const second = machine.project(`${'long/'.repeat(30)}b`, libraries, SHARED);
  expect(await second.satisfy()).toEqual({ base: 'restored', lib: 'restored' });
  expect(await second.sh(second.installed('lib', 'bin/tool'))).toBe('42 ./needs/lib/source/main.c');
});

test('a prefix that remains in a binary is reported, unless the library is not relocatable', async () => {
  const steps = `echo 'char p[] = "{build_directory}";' | $CC -xc -c - -o {build_directory}/lib/p.o`;
  const machine = newMachine();
  for (const name of ['built', 'restored']) {
    const result = await machine.project(name, { lib: scripted(steps) }, SOURCE).ok('satisfy');
    expect(warningsOf(result)).toEqual(['warning: lib: the path that it was built at remains in lib/p.o']);
  }
  expect(
    warningsOf(await machine.project('fixed', { lib: scripted(steps, { relocatable: false }) }, SOURCE).ok('satisfy')),
  ).toEqual([]);
});
