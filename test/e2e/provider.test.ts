import { expect, test } from 'vitest';
import { BARE, head, PACK, printing, providedProject } from '../helpers/cmake-packages.ts';
import { testProvider } from '../helpers/provider-tests.ts';
import { newMachine } from '../helpers/sandbox.ts';

const LIBRARIES = { bare: { directory: 'bare' } };

testProvider('cmake');

test('generate writes needy.cmake beside the needs file too, and leaves another file of that name alone', async () => {
  const project = newMachine().project('a', LIBRARIES, BARE);
  const both = [project.path('needs/needy.cmake'), project.path('needy.cmake')];
  expect(await project.json('generate cmake')).toEqual({ files: both });
  expect(await project.json('generate cmake -D name')).toEqual({ files: both });
  project.write({ 'needy.cmake': '# Mine' });
  expect((await project.ok('generate cmake')).stderr).toContain('"--output needy.cmake" replaces it');
  expect(project.read('needy.cmake')).toBe('# Mine');
});

test("another file's provider keeps its place, and the libraries are found by their search paths", async () => {
  const project = await providedProject('cmake', LIBRARIES, {
    ...BARE,
    'main.c': printing('bare()', 'bare.h'),
    'rival.cmake': `macro(provide method name)\nset(\${name}_FOUND TRUE)\nendmacro()
cmake_language(SET_DEPENDENCY_PROVIDER provide SUPPORTED_METHODS FIND_PACKAGE)`,
    'CMakeLists.txt': `${head()}find_package(Theirs REQUIRED)\nadd_executable(app main.c)\ntarget_link_libraries(app needy::bare)`,
  });
  expect(await project.run('build/app', `'-DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=rival.cmake;needy.cmake'`)).toBe('2');
});

test('a package that empties its own folder variable is found, and its version is still judged', async () => {
  const project = await providedProject(
    'cmake',
    { pack: { directory: 'pack' } },
    {
      ...PACK,
      'pack/PackConfig.cmake': `set(Pack_DIR "")\n${PACK['pack/PackConfig.cmake']}`,
      'CMakeLists.txt': `${head()}find_package(Pack \${WANTED} REQUIRED)`,
    },
  );
  expect(await project.configure('-DWANTED=2')).toMatchObject({ status: 0 });
  expect((await project.configure('-DWANTED=3')).text).toContain('does not fit the version 3');
});
