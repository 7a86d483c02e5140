import { cmakeWord } from '../base/cmake.js';
import type { BuildChoices } from '../needs/profile.js';
import type { CMakeVariables } from '../toolchain/cmake-flags.js';
import { INTERFACE_FLAG } from '../toolchain/flag-kinds.js';

/**
 * CMake code that runs when the project has been read. It warns of a C++ standard or a flag that changes the binary
 * interface and that the libraries did not get, because it was set after the include or only on a target.
 */
export function lateChoicesCheck(passed: BuildChoices[], given: CMakeVariables, hasCxx: boolean): string {
  const ofProfiles = passed.flatMap(({ cflags, cxxflags }) => [...cflags, ...cxxflags]);
  const flags = [...ofProfiles, given.CMAKE_C_FLAGS, given.CMAKE_CXX_FLAGS].join(' ');
  const standard =
    passed[0]?.cxxStandard ??
    /std=\w+\+\+(\d\d)/.exec(given.CMAKE_CXX_FLAGS ?? '')?.[1] ??
    '${CMAKE_CXX_STANDARD_DEFAULT}';
  const [moment, directory] = given.PROVIDER
    ? ['the project first asked for a library', 'DIRECTORY [==[${CMAKE_SOURCE_DIR}]==] ']
    : ['needy.cmake was included', ''];
  return `function(_needy_collect_choices directory)
  get_directory_property(text DIRECTORY "\${directory}" DEFINITION CMAKE_CXX_FLAGS)
  get_directory_property(c DIRECTORY "\${directory}" DEFINITION CMAKE_C_FLAGS)
  get_directory_property(definitions DIRECTORY "\${directory}" COMPILE_DEFINITIONS)
  string(APPEND text " \${c} \${definitions}")
  get_directory_property(targets DIRECTORY "\${directory}" BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type \${target} TYPE)
    get_property(linked TARGET \${target} PROPERTY LINK_LIBRARIES)
    if(NOT linked OR type MATCHES "INTERFACE|UTILITY")
      continue()
    endif()
    foreach(property COMPILE_OPTIONS COMPILE_DEFINITIONS COMPILE_FLAGS COMPILE_FEATURES)
      get_property(value TARGET \${target} PROPERTY \${property})
      string(APPEND text " \${value}")
    endforeach()
    get_property(value TARGET \${target} PROPERTY CXX_STANDARD)
    if(value)
      string(APPEND text " -std=c++\${value}")
    endif()
  endforeach()
  set_property(GLOBAL APPEND_STRING PROPERTY NEEDY_CHOICES " \${text}")
  get_directory_property(below DIRECTORY "\${directory}" SUBDIRECTORIES)
  foreach(each IN LISTS below)
    _needy_collect_choices("\${each}")
  endforeach()
endfunction()

function(_needy_check_choices passed standard)
  _needy_collect_choices("\${CMAKE_CURRENT_SOURCE_DIR}")
  get_property(text GLOBAL PROPERTY NEEDY_CHOICES)
  # What is set for one configuration only may rightly be missing from this one.
  string(REGEX REPLACE "\\\\$<\\\\$<CONFIG:[^>]*>:[^>]*>" "" text "\${text}")
  string(REGEX MATCHALL "${INTERFACE_FLAG}" flags "\${text}")
  set(missed "")
  foreach(flag IN LISTS flags)
    string(FIND "\${passed}" "\${flag}" at)
    if(at LESS 0)
      list(APPEND missed "\${flag}")
    endif()
  endforeach()
  string(REGEX MATCHALL "(std=(c|gnu)[+][+]|cxx_std_)[0-9][0-9]" standards "\${text}")
  foreach(each IN LISTS standards)
    string(REGEX MATCH "..$" year "\${each}")
    # A compile feature only sets a minimum.
    if(standard AND NOT year EQUAL standard AND (each MATCHES "^std" OR (year GREATER standard AND year LESS 98)))
      list(APPEND missed "C++\${year}")
    endif()
  endforeach()
  if(missed)
    list(REMOVE_DUPLICATES missed)
    string(REPLACE ";" ", " missed "\${missed}")
    message(WARNING "Needy's libraries were not built with: \${missed}\\n"
      "This was set after ${moment}, or only on a target, and it can change a library's binary interface. "
      "Set it for the directory before that point, or in a profile of the needs file.")
  endif()
endfunction()

if(NOT CMAKE_VERSION VERSION_LESS 3.19)
  set(_needy_passed ${cmakeWord(flags)})
  cmake_language(EVAL CODE "cmake_language(DEFER ${directory}CALL _needy_check_choices [==[\${_needy_passed}]==] [==[${hasCxx ? standard : ''}]==])")
endif()`;
}
