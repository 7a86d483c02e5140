import { cmakeWord } from '../../base/cmake.js';
import { linkOrder, type Node } from '../../plan/graph.js';
import { foldersBelow } from '../../toolchain/add-dependencies.js';

/** Gives the folders to each target that compiles something, once CMake has read the whole project. */
const INCLUDE_EVERYWHERE = `function(_needy_include_everywhere directory)
  get_property(folders GLOBAL PROPERTY NEEDY_GLOBAL_INCLUDES)
  get_directory_property(targets DIRECTORY "\${directory}" BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(type \${target} TYPE)
    if(NOT type MATCHES "INTERFACE|UTILITY")
      target_include_directories(\${target} SYSTEM PRIVATE \${folders})
    endif()
  endforeach()
  get_directory_property(below DIRECTORY "\${directory}" SUBDIRECTORIES)
  foreach(each IN LISTS below)
    _needy_include_everywhere("\${each}")
  endforeach()
endfunction()
cmake_language(DEFER DIRECTORY "\${CMAKE_SOURCE_DIR}" CALL _needy_include_everywhere "\${CMAKE_SOURCE_DIR}")`;

/** Returns the CMake lines that show every library's headers to every target, if the needs file has `global-includes`. */
export function globalIncludes(sets: { configurations: string[]; selected: Node[] }[], isProvider: boolean): string[] {
  const folders = sets.flatMap(({ configurations, selected }) => {
    const nodes = linkOrder(selected).filter(({ needs }) => needs.globalIncludes);
    const own = foldersBelow(
      nodes.map(({ prefix }) => prefix),
      'include',
    );
    return sets.length === 1
      ? own
      : configurations.flatMap((name) => own.map((each) => `$<$<CONFIG:${name}>:${each}>`));
  });
  if (folders.length === 0) return [];
  const words = folders.map(cmakeWord).join(' ');
  // The provider's first request may come from a subdirectory, so it waits until all targets are there.
  return isProvider
    ? [`set_property(GLOBAL PROPERTY NEEDY_GLOBAL_INCLUDES ${words})`, INCLUDE_EVERYWHERE]
    : [`include_directories(SYSTEM ${words})`];
}
