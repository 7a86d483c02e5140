import path from 'node:path';
import { cmakeWord } from '../base/cmake.js';
import { splitWords } from '../base/shell.js';
import type { Generation } from './generation.js';

/**
 * The variables that CMake reports to `needy satisfy --from-cmake`. Users commit copies of needy.cmake, and old copies
 * must keep working, so names may only be added to this list.
 */
const VARIABLES = `CMAKE_CROSSCOMPILING CMAKE_SYSTEM_NAME CMAKE_SYSTEM_PROCESSOR CMAKE_SYSTEM_VERSION CMAKE_SYSROOT
      CMAKE_C_COMPILER CMAKE_C_COMPILER_ARG1 CMAKE_C_COMPILER_TARGET CMAKE_C_FLAGS
      CMAKE_CXX_COMPILER CMAKE_CXX_COMPILER_ARG1 CMAKE_CXX_COMPILER_TARGET CMAKE_CXX_FLAGS
      CMAKE_EXE_LINKER_FLAGS CMAKE_SIZEOF_VOID_P MSVC
      CMAKE_OSX_SYSROOT CMAKE_OSX_ARCHITECTURES CMAKE_OSX_DEPLOYMENT_TARGET
      CMAKE_ANDROID_NDK CMAKE_ANDROID_ARCH_ABI CMAKE_ANDROID_STL_TYPE ANDROID_PLATFORM_LEVEL NEEDY_TARGET
      CMAKE_C_FLAGS_INIT CMAKE_CXX_FLAGS_INIT CMAKE_EXE_LINKER_FLAGS_INIT CMAKE_TOOLCHAIN_FILE COMPILE_OPTIONS COMPILE_DEFINITIONS
      LINK_OPTIONS CMAKE_C_COMPILER_ID CMAKE_CXX_COMPILER_ID CMAKE_CXX_STANDARD CMAKE_MSVC_RUNTIME_LIBRARY
      CMAKE_BINARY_DIR CMAKE_BUILD_TYPE MULTI_CONFIG NEEDY_PROFILE \${of_types}`;

/**
 * Returns the text of needy.cmake, which satisfies the needs while CMake configures. The text names no library and no
 * absolute path, so the user can commit it.
 */
export function cmakeInclude({ checkout, file, satisfyArgs }: Generation): Promise<string> {
  const { layout, defineFlags } = checkout;
  const args = [...defineFlags, ...splitWords(satisfyArgs)];
  const root = cmakeWord(path.relative(path.dirname(file), layout.root) || '.');
  return Promise.resolve(`# Made by "needy generate cmake". Include it, or name it in CMAKE_PROJECT_TOP_LEVEL_INCLUDES.
# It runs "needy satisfy" with CMake's compilers and flags, makes find_package work, and defines needy::<library>.

# Until project() has chosen the compilers there is nothing to tell Needy, so this file asks to be included again.
get_property(_needy_languages GLOBAL PROPERTY ENABLED_LANGUAGES)
if(_needy_waiting STREQUAL CMAKE_CURRENT_LIST_FILE)
  unset(_needy_waiting)
  set(CMAKE_PROJECT_INCLUDE "\${_needy_project_include}")
  foreach(_needy_file IN LISTS CMAKE_PROJECT_INCLUDE)
    include("\${_needy_file}")
  endforeach()
  if(NOT CMAKE_PROJECT_INCLUDE)
    unset(CMAKE_PROJECT_INCLUDE)
  endif()
elseif(NOT _needy_languages)
  set(_needy_waiting "\${CMAKE_CURRENT_LIST_FILE}")
  set(_needy_project_include "\${CMAKE_PROJECT_INCLUDE}")
  set(CMAKE_PROJECT_INCLUDE "\${CMAKE_CURRENT_LIST_FILE}")
  return()
endif()

function(_needy_satisfy root folder)
  find_program(NEEDY_EXECUTABLE NAMES needy needy.cmd NO_CMAKE_FIND_ROOT_PATH DOC "The needy command")
  if(NOT NEEDY_EXECUTABLE)
    message(FATAL_ERROR "This project gets its libraries with Needy. Put needy on PATH, or set NEEDY_EXECUTABLE.")
  endif()
  get_directory_property(COMPILE_OPTIONS COMPILE_OPTIONS)
  get_directory_property(COMPILE_DEFINITIONS COMPILE_DEFINITIONS)
  get_directory_property(LINK_OPTIONS LINK_OPTIONS)
  # The cache keeps the variable's choice, because CMake may configure again from a shell that lacks it.
  if(NOT NEEDY_PROFILE AND DEFINED ENV{NEEDY_PROFILE})
    set(NEEDY_PROFILE "$ENV{NEEDY_PROFILE}" CACHE STRING "The profile of Needy's libraries" FORCE)
  endif()
  get_property(is_multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  set(MULTI_CONFIG "")
  if(is_multi_config)
    set(MULTI_CONFIG "\${CMAKE_CONFIGURATION_TYPES}")
  endif()
  set(of_types "")
  foreach(type IN LISTS CMAKE_BUILD_TYPE MULTI_CONFIG)
    string(TOUPPER "\${type}" type)
    list(APPEND of_types CMAKE_C_FLAGS_\${type} CMAKE_CXX_FLAGS_\${type} CMAKE_EXE_LINKER_FLAGS_\${type})
  endforeach()
  string(TOUPPER "\${CMAKE_BUILD_TYPE}" type)
  set(text "FORMAT=2\\nTYPE=\${type}\\n")
  foreach(name
      ${VARIABLES})
    string(APPEND text "\${name}=\${\${name}}\\n")
  endforeach()
  file(WRITE "\${folder}/choices.txt" "\${text}")
  execute_process(
    COMMAND "\${NEEDY_EXECUTABLE}" -C "\${root}" satisfy --from-cmake "\${folder}" ${args.map((word) => `${cmakeWord(word)} `).join('')}\${NEEDY_ARGS}
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "needy satisfy failed (\${status}). The lines above say why.")
  endif()
endfunction()

get_filename_component(_needy_root ${root} ABSOLUTE BASE_DIR "\${CMAKE_CURRENT_LIST_DIR}")
string(MD5 _needy_id "\${_needy_root}")
get_property(_needy_done GLOBAL PROPERTY NEEDY_\${_needy_id})
if(NOT _needy_done)
  _needy_satisfy("\${_needy_root}" "\${CMAKE_BINARY_DIR}/needy/\${_needy_id}")
  set_property(GLOBAL PROPERTY NEEDY_\${_needy_id} TRUE)
endif()
include("\${CMAKE_BINARY_DIR}/needy/\${_needy_id}/targets.cmake")
`);
}
