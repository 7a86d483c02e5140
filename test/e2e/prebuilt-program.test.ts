import { expect, test } from 'vitest';
import { newMachine } from '../helpers/sandbox.ts';

const FILES = {
  'needs.yaml': { libraries: { vendor: { directory: 'vendor', project: { type: 'prebuilt' } } } },
  'vendor/include/vendor.h': 'double power(double);',
  'vendor/LICENSE': 'terms',
  'power.c': '#include <math.h>\ndouble power(double x) { return pow(x, x); }',
  'main.c': '#include <stdio.h>\n#include <vendor.h>\nint main(void) { printf("%g ", power(3)); }',
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.24)
project(app C)
find_package(vendor REQUIRED)
add_executable(app main.c)
target_link_libraries(app vendor::vendor)
needy_deploy(TARGETS app)`,
};
const BY_FLAGS = 'needy satisfy; cc $(needy cflags --all) main.c $(needy ldflags --libs) -o app';

test('a prebuilt static library without a .pc file links by flags and through the provider', async () => {
  const project = newMachine().folder('a', FILES);
  await project.sh('mkdir vendor/lib; cc -c power.c; ar rcs vendor/lib/libpower.a power.o');
  const byCMake =
    'needy generate cmake; cmake -B build -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake; cmake --build build';
  expect(
    await project.sh(`{ ${BY_FLAGS}; ${byCMake}; cmake --install build --prefix dist; } >&2; ./app; dist/bin/app`),
  ).toBe('27 27');
  expect(project.read('dist/licenses/vendor/LICENSE')).toBe('terms');
  expect(project.files(project.installed('vendor'))).toEqual([
    'LICENSE',
    'include/vendor.h',
    'lib/libpower.a',
    'needy.status',
  ]);
});

test("the prefix that a prebuilt library's .pc file states is corrected", async () => {
  const pc =
    'prefix=/opt/v\nlibdir=/opt/v/lib/x\nName: v\nDescription: v\nVersion: 2\nCflags: -I${prefix}/include\nLibs: -L${libdir} -lpower\n';
  const project = newMachine().folder('a', { ...FILES, 'vendor/lib/pkgconfig/vendor.pc': pc });
  await project.sh('mkdir vendor/lib/x; cc -shared -fPIC power.c -lm -o vendor/lib/x/libpower.so');
  expect(
    await project.sh(
      `${BY_FLAGS} -Wl,-rpath,"$(needy builddir vendor)/lib/x"; needy deploy dist app >&2; dist/bin/app`,
    ),
  ).toBe('27');
  const folders = [
    (await project.json('pkg-config-path')).paths[0],
    (await project.json('env')).variables.PKG_CONFIG_PATH.split(':')[0],
  ];
  for (const folder of folders)
    expect(project.read(`${folder}/vendor.pc`)).toContain(`libdir=${project.installed('vendor', 'lib/x')}\n`);
  expect(project.read(project.installed('vendor', 'lib/pkgconfig/vendor.pc'))).toBe(pc);
});

test("a header-only library gives the program its profile's flags, under one key", async () => {
  const libraries = { lib: { directory: 'vendor/include', 'header-only': true } };
  const project = newMachine().folder('a', {
    ...FILES,
    'needs.yaml': { libraries, profiles: { checked: { flags: '-fsanitize=address' } } },
  });
  await project.satisfy('--profile checked');
  expect((await project.json('cflags --all --profile checked')).flags).toContain('-fsanitize=address');
  expect(await project.key('lib --profile checked')).toBe(await project.key());
});
