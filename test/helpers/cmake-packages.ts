import { newMachine } from './sandbox.ts';

/** A library in the folder `pack` that installs the package Pack 2.3.4, with the target Pack::core and the component core. */
export const PACK = {
  'pack/pack.h': 'int pack(void);',
  'pack/pack.c': '#ifndef ANSWER\n#define ANSWER 40\n#endif\nint pack(void) { return ANSWER; }',
  'pack/PackConfig.cmake': `include("\${CMAKE_CURRENT_LIST_DIR}/targets.cmake")
set(Pack_core_FOUND TRUE)
foreach(component IN LISTS Pack_FIND_COMPONENTS)
  if(Pack_FIND_REQUIRED_\${component} AND NOT Pack_\${component}_FOUND)
    set(Pack_FOUND FALSE)
  endif()
endforeach()`,
  'pack/CMakeLists.txt': `cmake_minimum_required(VERSION 3.15)
project(pack VERSION 2.3.4 LANGUAGES C)
add_library(core STATIC pack.c)
install(TARGETS core EXPORT targets INCLUDES DESTINATION include)
install(EXPORT targets NAMESPACE Pack:: DESTINATION lib/cmake/Pack)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(PackConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES PackConfig.cmake \${CMAKE_BINARY_DIR}/PackConfigVersion.cmake DESTINATION lib/cmake/Pack)
install(FILES pack.h DESTINATION include)`,
};

/** A library in the folder `bare` that has nothing but sources. */
export const BARE = { 'bare/include/bare.h': 'int bare(void);', 'bare/src/bare.c': 'int bare(void) { return 2; }' };

/** A C program that prints the value of an expression. */
export function printing(expression, ...headers) {
  const includes = ['stdio.h', ...headers].map((header) => `#include <${header}>\n`).join('');
  return `${includes}int main(void) { printf("%d\\n", ${expression}); return 0; }`;
}

/** The first lines of a CMakeLists.txt. */
export function head(languages = 'C') {
  return `cmake_minimum_required(VERSION 3.24)\nproject(app ${languages})\ninclude(FetchContent)\n`;
}

/** A declaration that fails if CMake ever acts on it. */
export function fetching(name) {
  return `FetchContent_Declare(${name} URL \${CMAKE_SOURCE_DIR}/absent.tar PATCH_COMMAND sed "s/\\\\.//")\nFetchContent_MakeAvailable(${name})\n`;
}

/** A project with a generated needy.cmake, and ways to run one CMake on it with Needy as the provider. */
export async function providedProject(cmake, libraries, files, machine = newMachine()) {
  const project = machine.project('a b', libraries, files);
  await project.ok('generate cmake');
  const command = `'${cmake}' -B build -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake`;
  return Object.assign(project, {
    machine,
    /** Configures, and gives the exit status and all that was printed, with CMake's line breaks undone. */
    async configure(options = '') {
      const { status, stdout, stderr } = await project.start(['sh', '-c', `${command} ${options}`]);
      return { status, text: (stdout + stderr).replace(/\s+/g, ' ') };
    },
    /** Configures, builds, and gives what the programs print. */
    run: (programs = 'build/app', options = '') =>
      project.sh(`{ ${command} ${options}; '${cmake}' --build build; } >&2; ${programs}`),
  });
}
