import { cmakeWord } from '../base/cmake.js';

/**
 * CMake code that forgets what `find_package` and its kin found in installations that the folder no longer uses. CMake
 * caches those paths, so a folder whose build type or flags changed would otherwise go on linking its former libraries.
 */
export function forgetStaleFindings(workspace: string, prefixes: string[]): string {
  return `function(_needy_forget_stale workspace)
  get_cmake_property(names CACHE_VARIABLES)
  set(is_stale FALSE)
  foreach(name IN LISTS names)
    get_property(type CACHE "\${name}" PROPERTY TYPE)
    get_property(value CACHE "\${name}" PROPERTY VALUE)
    string(FIND "\${value}" "\${workspace}/" at)
    if(at LESS 0 OR name MATCHES "^(CMAKE|NEEDY)_" OR NOT type MATCHES "PATH|INTERNAL")
      continue()
    endif()
    foreach(prefix IN LISTS ARGN)
      string(REPLACE "\${prefix}" "" value "\${value}")
    endforeach()
    string(REPLACE "\${workspace}/" "<workspace>" value "\${value}")
    if(value MATCHES "<workspace>(_[^/]+/[^/]+/)?[^/]+/build/")
      unset("\${name}" CACHE)
      set(is_stale TRUE)
    endif()
  endforeach()
  # FindPkgConfig asks again only if it has lost its note of the last time.
  list(FILTER names INCLUDE REGEX "^__pkg_config_checked_")
  if(is_stale)
    foreach(name IN LISTS names)
      unset("\${name}" CACHE)
    endforeach()
  endif()
endfunction()
_needy_forget_stale(${[workspace, ...new Set(prefixes)].map(cmakeWord).join(' ')})`;
}
