import { expect, test } from 'vitest';
import { machineWithCatalogue } from '../helpers/catalogue.ts';
import { BARE, head, printing, providedProject } from '../helpers/cmake-packages.ts';

/** The program uses `pictures`, which brings `zip`. Its tests use `web`, which brings `zip` and `tls`. */
async function projectWithTests(files) {
  const { needing } = await machineWithCatalogue();
  return needing('pictures: ^2\nweb: { version: ^8, test-only: true }', 'a', files);
}

const librariesIn = (text) => [...new Set([...text.matchAll(/\/needs\/(\w+)\/build/g)].map(([, name]) => name))].sort();

test("a test-only library and what only it brought along stay out of the program's flags, unless it is named", async () => {
  const project = await projectWithTests({
    'CMakeLists.txt': `${head()}find_package(tls 3 REQUIRED)\nget_target_property(folders needy::tls INTERFACE_INCLUDE_DIRECTORIES)
file(WRITE \${CMAKE_BINARY_DIR}/seen \${folders})`,
  });
  expect(Object.keys(await project.satisfy()).sort()).toEqual(['pictures', 'tls', 'web', 'zip']);
  const of = async (script) => librariesIn(await project.sh(script));
  for (const script of ['needy cflags --all', 'needy ldflags --libs', "needy cflags '*'"])
    expect(await of(script), script).toEqual(['pictures', 'zip']);
  expect(await of('needy generate xcconfig; cat needs/search-paths.xcconfig')).toEqual(['pictures', 'zip']);
  expect(await of('needy cflags web')).toEqual(['tls', 'web', 'zip']);
  for (const script of ['needy run -- printenv CPATH', 'needy pkg-config-path'])
    expect(await of(script), script).toEqual(['pictures', 'tls', 'web', 'zip']);

  // A library that came along has targets of its own in every generator.
  await project.ok('generate jamfile pkgconfig-jam cmake');
  expect(project.read('needs/Jamfile')).toContain('alias tls ');
  expect(project.read('needs/pkgconfig.jam')).toContain('alias tls-package ');
  expect(await of('cmake -B build -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake >&2; cat build/seen')).toEqual([
    'tls',
  ]);
});

test("the SBOM leaves test-only libraries out, and takes a recipe's licence and version", async () => {
  const project = await projectWithTests();
  const componentsOf = async (command) => (await project.json(command)).components;
  expect((await componentsOf('sbom')).map(({ name, version }) => `${name} ${version}`)).toEqual([
    'zip 1.3.0',
    'pictures 2.0.0',
  ]);
  expect((await componentsOf('sbom web')).at(-1)).toMatchObject({ name: 'web', licenses: [{ expression: 'MIT' }] });
});

test('CMake gives a test-only library to the tests, and deploy ships nothing of it', async () => {
  const shared = { directory: 'bare', linkage: 'shared' };
  const project = await providedProject(
    'cmake',
    { bare: shared, checks: { ...shared, 'test-only': true } },
    {
      ...BARE,
      'bare/LICENSE': 'Terms',
      'main.c': printing('bare()', 'bare.h'),
      'CMakeLists.txt': `${head()}add_executable(app main.c)\ntarget_link_libraries(app needy::bare)\nneedy_deploy(TARGETS app)
find_package(checks REQUIRED)\nadd_executable(tests main.c)\ntarget_link_libraries(tests checks::checks)`,
    },
  );
  expect(await project.run('build/tests; cmake --install build --prefix "$PWD/one" >&2; needy deploy two >&2')).toBe(
    '2',
  );
  for (const folder of ['one', 'two']) {
    expect(project.files(folder)).toEqual(expect.arrayContaining(['lib/libbare.so', 'licenses/bare/LICENSE']));
    expect(project.files(folder).filter((file) => file.includes('checks'))).toEqual([]);
  }
});
