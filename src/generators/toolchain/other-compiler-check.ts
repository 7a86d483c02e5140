import { cmakeWord } from '../../base/cmake.js';
import type { ProgramToolchain } from './open-program-toolchain.js';
import { describePin } from './other-compiler.js';

/**
 * Returns CMake code that warns if the project's compiler is not the pinned one. It runs when the project has been read,
 * because a project may enable a language after its first request for a library.
 */
export function otherCompilerCheck(toolchain: ProgramToolchain): string {
  return `function(_needy_check_compiler)
  foreach(language CXX C)
    set(compiler "\${CMAKE_\${language}_COMPILER}")
    string(FIND "\${compiler}" "/${toolchain.id}/bin/" in_scripts)
    string(FIND "\${compiler}" ${cmakeWord(`/${toolchain.name}/build/`)} in_library)
    if(CMAKE_\${language}_COMPILER_LOADED AND in_scripts LESS 0 AND in_library LESS 0)
      message(WARNING "CMake's compiler is \${compiler} (\${CMAKE_\${language}_COMPILER_ID} \${CMAKE_\${language}_COMPILER_VERSION}), but "
        ${cmakeWord(`${describePin(toolchain)}.`)} "\\nRun \\"needy generate cmake-toolchain\\", and configure with --fresh "
        "and with that file in CMAKE_TOOLCHAIN_FILE.")
      return()
    endif()
  endforeach()
endfunction()
if(CMAKE_VERSION VERSION_LESS 3.19)
  _needy_check_compiler()
else()
  cmake_language(DEFER DIRECTORY "\${CMAKE_SOURCE_DIR}" CALL _needy_check_compiler)
endif()`;
}
