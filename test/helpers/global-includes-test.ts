import { expect, test } from 'vitest';
import { head, PACK, printing, providedProject } from './cmake-packages.ts';

/** Declares the test of `global-includes`, for one way to run CMake. */
export function testGlobalIncludes(way, options, program = 'build/app') {
  test(`global-includes shows a header to a target that does not link its library, ${way}`, async () => {
    const libraries = { pack: { directory: 'pack' }, lone: { directory: 'lone' } };
    const project = await providedProject('cmake', libraries, {
      ...PACK,
      'lone/include/lone.h': '#define LONE 7',
      'main.c': printing('LONE', 'lone.h'),
      'CMakeLists.txt': `${head()}add_executable(app main.c)\nadd_custom_target(other)\nadd_subdirectory(below)`,
      'below/CMakeLists.txt': 'find_package(Pack REQUIRED)\nadd_library(part ../main.c)',
    });
    await expect(project.run(program, options)).rejects.toThrow(/lone\.h/);
    project.write({ 'needs.yaml': { 'global-includes': true, libraries } });
    expect(await project.run(program, `${options} -DNEEDY_ARGS=--no-build`)).toBe('7');
  });
}
