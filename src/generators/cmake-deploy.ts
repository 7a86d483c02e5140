import { cmakeWord } from '../base/cmake.js';
import type { Checkout } from '../plan/checkout.js';
import { linkOrder, type Node } from '../plan/graph.js';
import { RECORD_FILE } from './deploy/deployed-folder.js';
import { readInstallation } from './deploy/installations.js';
import { forProgram } from './for-program.js';

/** The script that `cmake --install` runs. The names between @ signs are filled in by `needy_deploy`. */
const SCRIPT = `# The prefix is empty for the root folder, and "cmake --install --prefix" may give a relative one.
get_filename_component(_needy_prefix "\${CMAKE_INSTALL_PREFIX}/" ABSOLUTE)
get_filename_component(_needy_folder [==[@arg_DESTINATION@]==] ABSOLUTE BASE_DIR "\${_needy_prefix}")
set(_needy_staged "\${_needy_folder}")
if(NOT "$ENV{DESTDIR}" STREQUAL "")
  string(REGEX REPLACE "^[A-Za-z]:" "" _needy_staged "\${_needy_staged}")
  get_filename_component(_needy_staged "$ENV{DESTDIR}\${_needy_staged}" ABSOLUTE)
endif()
execute_process(COMMAND @command@ -- "\${_needy_staged}" @programs@
  RESULT_VARIABLE _needy_status OUTPUT_VARIABLE _needy_files)
if(NOT _needy_status EQUAL 0)
  message(FATAL_ERROR "needy deploy failed (\${_needy_status}). The lines above say why.")
endif()
set(_needy_strip [==[@strip@]==])
string(REGEX MATCHALL "[^\\r\\n]+" _needy_files "\${_needy_files}")
foreach(_needy_file IN LISTS _needy_files ITEMS ${RECORD_FILE})
  message(STATUS "Installing: \${_needy_staged}/\${_needy_file}")
  list(APPEND CMAKE_INSTALL_MANIFEST_FILES "\${_needy_folder}/\${_needy_file}")
  if(CMAKE_INSTALL_DO_STRIP AND _needy_strip AND _needy_file MATCHES "^(bin|lib)/")
    execute_process(COMMAND \${_needy_strip} "\${_needy_staged}/\${_needy_file}")
  endif()
endforeach()
`;

// The script is made by file(GENERATE), because install(CODE) expands $<TARGET_FILE> only under the policy CMP0087.
// It deploys the files in the build folder, whose run paths still tell which installations they were linked against.
const FUNCTION = `function(needy_deploy)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "DESTINATION;COMPONENT" "TARGETS")
  if(NOT arg_TARGETS OR DEFINED arg_UNPARSED_ARGUMENTS OR arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "Write needy_deploy(TARGETS target... [DESTINATION folder] [COMPONENT name]).")
  endif()
  set(programs "")
  foreach(target IN LISTS arg_TARGETS)
    set(type "")
    if(TARGET \${target})
      get_target_property(type \${target} TYPE)
    endif()
    if(NOT type MATCHES "^(EXECUTABLE|SHARED_LIBRARY|MODULE_LIBRARY)$")
      message(FATAL_ERROR "needy_deploy: \${target} is not a program, a shared library or a module that is defined above this call.")
    endif()
    string(APPEND programs " [==[$<TARGET_FILE:\${target}>]==]")
  endforeach()
  if(NOT DEFINED arg_DESTINATION)
    set(arg_DESTINATION .)
  endif()
  set(component "")
  if(DEFINED arg_COMPONENT)
    set(component COMPONENT "\${arg_COMPONENT}")
  endif()
  set(strip "\${CMAKE_STRIP}")
  if(strip AND APPLE)
    list(APPEND strip -x)
  endif()
  get_property(words GLOBAL PROPERTY NEEDY_DEPLOY_COMMAND)
  set(command "")
  foreach(word IN LISTS words)
    string(APPEND command " [==[\${word}]==]")
  endforeach()
  string(CONFIGURE [===[
${SCRIPT}]===] text @ONLY)

  string(MD5 id "\${text}")
  set(script "\${CMAKE_CURRENT_BINARY_DIR}/needy/deploy-\${id}")
  get_property(is_multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(is_multi_config)
    file(GENERATE OUTPUT "\${script}-$<LOWER_CASE:$<CONFIG>>.cmake" CONTENT "\${text}")
    install(CODE "string(TOLOWER \\"\\\${CMAKE_INSTALL_CONFIG_NAME}\\" _needy_config)
  include(\\"\${script}-\\\${_needy_config}.cmake\\")" \${component})
  else()
    file(GENERATE OUTPUT "\${script}.cmake" CONTENT "\${text}")
    install(SCRIPT "\${script}.cmake" \${component})
  endif()
endfunction()`;

/** Returns the CMake text that defines `needy_deploy`, which makes `cmake --install` run `needy deploy`. */
export function cmakeDeploy(selected: Node[], checkout: Checkout): string {
  // The installations are named outright, so the command needs none of the options with which they were chosen.
  const installations = linkOrder(forProgram(selected)).map(
    ({ subject, prefix }) => `--installation=${subject.name}:${readInstallation(prefix)?.hash ?? ''}:${prefix}`,
  );
  const target = selected.slice(0, 1).map(({ subject }) => `--target=${subject.target}`);
  const words = ['-C', checkout.layout.root, 'deploy', ...target, ...checkout.defineFlags, ...installations];
  const command = `"\${NEEDY_EXECUTABLE}" ${words.map(cmakeWord).join(' ')} --from-cmake "\${CMAKE_CURRENT_LIST_DIR}"`;
  return `set_property(GLOBAL PROPERTY NEEDY_DEPLOY_COMMAND ${command})\n${FUNCTION}`;
}
