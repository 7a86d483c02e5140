import { expect, test } from 'vitest';
import { newMachine, scripted, SOURCE, warningsOf } from '../helpers/sandbox.ts';

const HEAD = 'cmake_minimum_required(VERSION 3.15)\nproject(app C)\ninclude(needs/needy.cmake)\n';
const BY_CMAKE = '{ needy generate cmake; cmake -B build; cmake --build build; } >&2';
const POWER = '#include <math.h>\ndouble power(double x) { return pow(x, x); }';
const USE_POWER = '#include <stdio.h>\ndouble power(double);\nint main(void) { printf("%g ", power(3)); }';

const program = (name, linked) => `add_executable(${name} main.c)\ntarget_link_libraries(${name} ${linked})\n`;
const archive = (name, folder = 'lib') =>
  `mkdir -p {build_directory}/${folder}; $CC -c ${name}.c*; ar rcs {build_directory}/${folder}/lib${name}.a ${name}.o`;
const pc = (fields) => `Name: x\nDescription: x\nVersion: 1\n${fields}\n`;
const INSTALL_PC = 'mkdir -p {build_directory}/lib/pkgconfig; cp *.pc {build_directory}/lib/pkgconfig';

/** The flags of an answer that name no folder. */
async function plainFlags(project, args) {
  return (await project.json(args)).flags.filter((flag) => !/^-[IL]/.test(flag));
}

test('each .pc file of a library can be asked for, by flags and by a CMake target', async () => {
  const project = newMachine().project(
    'a',
    {
      foo: scripted([archive('foo'), archive('foo_extra'), INSTALL_PC]),
      above: scripted([], { dependencies: 'foo' }),
    },
    {
      'src/foo.c': 'int foo(void) { return 40; }',
      'src/foo_extra.c': 'int foo(void);\nint extra(void) { return foo() + 1; }',
      'src/foo.pc': pc('Libs: -lfoo'),
      'src/foo_extra.pc': pc('Requires: foo\nCflags: -DMORE=1\nLibs: -lfoo_extra'),
      'src/foo_alone.pc': pc('Libs: -lalone'),
      'main.c': '#include <stdio.h>\nint extra(void);\nint main(void) { printf("%d", extra() + MORE); }',
      'CMakeLists.txt': HEAD + program('app', 'needy::foo::foo_extra'),
    },
  );
  expect(await project.sh(`${BY_CMAKE}; build/app`)).toBe('42');
  expect(
    await project.sh('cc $(needy cflags --all foo::foo_extra) main.c $(needy ldflags --libs foo::foo_extra); ./a.out'),
  ).toBe('42');
  expect(await plainFlags(project, 'ldflags --libs foo')).toEqual(['-lfoo']);
  expect(await plainFlags(project, 'ldflags --libs foo::foo_alone')).toEqual(['-lalone']);
  expect(await plainFlags(project, 'ldflags --libs foo::foo_alone above')).toEqual(['-lalone', '-lfoo']);
  expect(await plainFlags(project, 'ldflags --libs foo::*')).toEqual(['-lalone', '-lfoo_extra', '-lfoo']);
  expect((await project.needy('ldflags --libs foo::foo_extre')).stderr).toMatch(
    /foo has no part "foo_extre"\s+hint: did you mean "foo_extra"/,
  );
});

test("a static library with no .pc file gets the system's libraries that it calls, and no others", async () => {
  const sources = {
    power: POWER,
    plain: '#include <stdlib.h>\nint plain(char *text) { return atoi(text); }',
    own: 'double cbrt(double x) { return x; }\ndouble own(double x) { return cbrt(x); }',
    loader:
      '#include <dlfcn.h>\n#include <pthread.h>\nint load(pthread_t t) { return dlopen("", 0) && pthread_join(t, 0); }',
    above: 'double power(double);\ndouble above(double x) { return power(x); }',
  };
  const project = newMachine().project(
    'a',
    {
      all: scripted(Object.keys(sources).map((name) => archive(name))),
      shared: scripted('$CC -shared -fPIC power.c -lm -o {build_directory}/lib/libshared.so'),
      cfacade: scripted(archive('cfacade')),
      cxx: scripted(archive('cxx')),
    },
    {
      ...Object.fromEntries(Object.entries(sources).map(([name, code]) => [`src/${name}.c`, code])),
      'src/cfacade.cpp': 'extern "C" double power(double x) { return *new double(x + 1); }',
      'src/cxx.cpp': 'int *make() { return new int; }',
      'main.c': USE_POWER,
      'CMakeLists.txt': HEAD + program('app', 'needy::all'),
    },
  );
  const link = (library) => `cc main.c $(needy ldflags --libs ${library}); ./a.out`;
  expect(await project.sh(`${BY_CMAKE}; build/app; ${link('all')}; ${link('cfacade')}`)).toBe('27 27 4');
  expect(await plainFlags(project, 'ldflags --libs all::plain all::own shared cxx')).toEqual([
    '-lplain',
    '-lown',
    '-lshared',
    '-lcxx',
  ]);
  if (process.platform !== 'linux') return;
  expect(await plainFlags(project, 'ldflags --libs all::loader')).toEqual(['-lloader', '-ldl', '-pthread']);
  expect(project.read(project.installed('all', 'lib/pkgconfig/above.pc'))).toContain('-labove -lpower -lm\n');
});

test('a library in lib64 links from flags, env and CMake, and so does a build that depends on it', async () => {
  const project = newMachine().project(
    'a',
    {
      power: scripted([archive('power', 'lib64'), 'cp -R cmake {build_directory}/lib64']),
      user: scripted('$CC {needs_file_directory}/main.c $LDFLAGS -lpower -lm', { dependencies: 'power' }),
    },
    {
      'src/power.c': POWER,
      'src/cmake/power/power-config.cmake': '',
      'main.c': USE_POWER,
      'CMakeLists.txt': `${HEAD}find_package(power REQUIRED)\nfind_library(L power REQUIRED)
${program('app', 'needy::power')}${program('found', '${L} m')}`,
    },
  );
  expect(await project.sh(`${BY_CMAKE}; build/app; build/found`)).toBe('27 27');
  expect(await project.sh('cc main.c $(needy ldflags --libs power); ./a.out')).toBe('27');
  expect(await project.sh('eval "$(needy env)"; cc main.c -lpower -lm; ./a.out')).toBe('27');
});

test('distributions whose .pc files lack lib64 and -lm, or that have none, link all the same', async () => {
  const project = newMachine().project(
    'a',
    { power: scripted([archive('power', 'lib64'), INSTALL_PC]) },
    {
      'src/power.c': POWER,
      'src/power.pc': 'Name: power\nDescription: power, as built by Needy\nVersion: 0\nLibs: -L${pcfiledir}/..\n',
      'main.c': USE_POWER,
    },
  );
  const link = 'cc main.c $(needy ldflags --libs); ./a.out';
  expect(await project.sh(`needy satisfy; ${link}`)).toBe('27');
  expect(await project.sh(`rm -r ${project.installed('power', 'lib/pkgconfig')}; ${link}`)).toBe('27');
});

test('a required package that the machine lacks is named once, and not for a part that nobody asked for', async () => {
  const project = newMachine().project(
    'a',
    { foo: scripted(INSTALL_PC) },
    {
      'src/foo.pc': pc('Requires: absent-package >= 2'),
      'src/other.pc': pc('Requires: unwanted-package'),
      'CMakeLists.txt': HEAD,
    },
  );
  const expected = [
    'warning: foo requires the package "absent-package", which was not found, so its flags are left out',
  ];
  expect(warningsOf(await project.start(['sh', '-ec', BY_CMAKE]))).toEqual(expected);
  for (const args of ['cflags --all', 'ldflags --libs']) expect(warningsOf(await project.ok(args))).toEqual(expected);
});

test('flags that many .pc files repeat are printed once, unless a repeat has a meaning', async () => {
  const shared = 'Cflags: -Wall -I/x -isystem /a -isystem /b -DX -Xclang -p -Xclang -p';
  const project = newMachine().project(
    'a',
    { foo: scripted(INSTALL_PC) },
    {
      'src/a.pc': pc(`${shared} -UX\nLibs: -L/x -la -lb -la -pthread -lm`),
      'src/b.pc': pc(`${shared.replace(' -Xclang -p -Xclang -p', '')}\nLibs: -L/x -lc1 -pthread -lm`),
    },
  );
  await project.satisfy();
  const printed = async (args) => (await project.json(args)).flags.slice(1).join(' ');
  expect(await printed('cflags --all')).toBe('-I/x -isystem /a -isystem /b -Xclang -p -Xclang -p -UX -Wall -DX');
  expect(await printed('ldflags --libs')).toBe('-L/x -la -lb -la -lc1 -pthread -lm');
});

const FREETYPE = {
  ...SOURCE,
  'src/freetype.c': 'double power(double);\ndouble glyph(void) { return power(3); }',
  'src/power.c': POWER,
  'main.c': '#include <stdio.h>\ndouble glyph(void);\nint main(void) { printf("%g ", glyph()); }',
};
const INSTALL_FREETYPE = [
  archive('freetype'),
  'cd {build_directory}/include; mkdir -p freetype/config; touch ft2build.h freetype/config/ftheader.h; cd -',
];

test("CMake's own Find module gives a static library with all that it needs", async () => {
  const project = newMachine().project(
    'a',
    { power: scripted(archive('power')), fonts: scripted(INSTALL_FREETYPE, { dependencies: 'power' }) },
    {
      ...FREETYPE,
      'CMakeLists.txt': `${HEAD}find_package(Freetype REQUIRED)\nfind_package(Freetype REQUIRED)
${program('app', 'Freetype::Freetype')}${program('old', '${FREETYPE_LIBRARIES}')}`,
    },
  );
  expect(await project.sh(`${BY_CMAKE}; build/app; build/old`)).toBe('27 27');
  expect(await project.sh('cmake --build build')).not.toMatch(/Configuring|Building/);
});

test("a library's own CMake package is used beside the module, if nothing else says what it needs", async () => {
  const project = newMachine().project(
    'a',
    { fonts: scripted([...INSTALL_FREETYPE, 'cp -R cmake {build_directory}/lib']) },
    {
      ...FREETYPE,
      'src/cmake/freetype/freetype-config.cmake': `add_library(Freetype::Freetype STATIC IMPORTED)
set_target_properties(Freetype::Freetype PROPERTIES
  IMPORTED_LOCATION \${CMAKE_CURRENT_LIST_DIR}/../../libfreetype.a INTERFACE_LINK_LIBRARIES "power;m")`,
      'CMakeLists.txt': `${HEAD}add_library(power src/power.c)\nfind_package(Freetype REQUIRED)\nfind_package(Freetype REQUIRED)
${program('app', 'Freetype::Freetype')}file(WRITE \${CMAKE_BINARY_DIR}/seen "\${FREETYPE_LIBRARIES}")`,
    },
  );
  expect(await project.sh(`${BY_CMAKE}; build/app`)).toBe('27');
  expect(project.read('build/seen')).toBe(project.installed('fonts', 'lib/libfreetype.a'));
});

test.each([
  ['static', []],
  ['shared', ['$CC -shared -fPIC freetype.c power.c -lm -o {build_directory}/lib/libfreetype.so']],
])("a Find module's target for a %s library gives the headers of its dependencies", async (_, more) => {
  const power = scripted([archive('power'), 'echo "#define BELOW 5" > {build_directory}/include/below.h']);
  const project = newMachine().project(
    'a',
    { power, fonts: scripted([...INSTALL_FREETYPE, ...more], { dependencies: 'power' }) },
    {
      ...FREETYPE,
      'main.c': '#include <below.h>\n#include <stdio.h>\nint main(void) { printf("%d", BELOW); }',
      'CMakeLists.txt': `${HEAD}find_package(Freetype REQUIRED)\n${program('app', 'Freetype::Freetype')}`,
    },
  );
  expect(await project.sh(`${BY_CMAKE}; build/app`)).toBe('5');
});
