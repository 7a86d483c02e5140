import path from 'node:path';
import { globalProperty } from './cmake/global-property.js';

/** A static or shared library of the workspace that one of CMake's own Find modules may find. */
export interface Findable {
  file: string;
  /** The library's name and the .pc file's name. A Find module's name is likely to resemble one of the two. */
  names: string[];
  /** What must follow the file on the link line. */
  needs: string[];
  /** The header folders of the library's dependencies, whose headers its own may include. */
  includes: string[];
  /**
   * The build directory in which to look for the library's CMake package. Set only if the library installed no .pc file
   * of its own, so that only a CMake package could say what the archive needs.
   */
  packageHome: string | undefined;
}

/**
 * Matches what is ignored when names are compared, so that LibXml2 matches libxml-2.0 and Freetype matches freetype2.
 */
const DECORATION = '^lib|[-_.0-9]+$';

// CMake functions that wrap the Find modules. Using the library's own CMake package instead of the module would not
// work: FreeType 2.12's package, for example, has neither the target nor the variables that the module's users expect.
const FUNCTIONS = `function(_needy_complete module)
  string(TOUPPER "\${module}" upper)
  get_directory_property(targets IMPORTED_TARGETS)
  foreach(target \${targets} \${module}::\${module} \${upper}::\${upper})
    if(TARGET \${target})
      get_target_property(type \${target} TYPE)
      if(type MATCHES "^(UNKNOWN|STATIC|SHARED)_LIBRARY$")
        get_target_property(is_done \${target} NEEDY_COMPLETED)
        foreach(property IMPORTED_LOCATION IMPORTED_LOCATION_RELEASE)
          get_target_property(file \${target} \${property})
          get_property(needs GLOBAL PROPERTY "NEEDY_NEEDS_\${file}")
          get_property(includes GLOBAL PROPERTY "NEEDY_INCLUDES_\${file}")
          if((needs OR includes) AND NOT is_done)
            set_property(TARGET \${target} APPEND PROPERTY INTERFACE_INCLUDE_DIRECTORIES \${includes})
            set_property(TARGET \${target} APPEND PROPERTY INTERFACE_LINK_LIBRARIES \${needs})
            set_property(TARGET \${target} PROPERTY NEEDY_COMPLETED TRUE)
            set(is_done TRUE)
          endif()
        endforeach()
      endif()
    endif()
  endforeach()
  foreach(variable \${module}_LIBRARIES \${upper}_LIBRARIES)
    set(completed \${\${variable}})
    foreach(file IN LISTS \${variable})
      get_property(needs GLOBAL PROPERTY "NEEDY_NEEDS_\${file}")
      string(FIND "\${completed}" "\${needs}" at)
      if(at LESS 0)
        list(APPEND completed \${needs})
        set(\${variable} "\${completed}" PARENT_SCOPE)
      endif()
    endforeach()
  endforeach()
endfunction()

function(_needy_wrap_modules folder)
  file(GLOB modules RELATIVE "\${CMAKE_ROOT}/Modules" "\${CMAKE_ROOT}/Modules/Find*.cmake")
  foreach(module IN LISTS modules)
    string(REGEX REPLACE "^Find(.*)[.]cmake$" "\\\\1" module "\${module}")
    string(TOLOWER "\${module}" name)
    string(REGEX REPLACE "${DECORATION}" "" name "\${name}")
    get_property(is_wanted GLOBAL PROPERTY "NEEDY_HOME_\${name}" SET)
    # Newer policies remove these modules, and a wrapper would bring them back.
    if(is_wanted AND NOT module MATCHES "^(Boost|CABLE|CUDA|Dart|GCCXML|PythonInterp|PythonLibs)$")
      string(CONFIGURE [=[
# Made by Needy. It runs the usual module, then adds the libraries and the header folders that the library needs.
set(_needy_path_@module@ "\${CMAKE_MODULE_PATH}")
list(REMOVE_ITEM CMAKE_MODULE_PATH "\${CMAKE_CURRENT_LIST_DIR}")
get_property(_needy_home GLOBAL PROPERTY "NEEDY_HOME_@name@")
if(_needy_home)
  _needy_load_package(@module@ "\${_needy_home}")
endif()
include(Find@module@)
set(CMAKE_MODULE_PATH "\${_needy_path_@module@}")
_needy_complete(@module@)
]=] text @ONLY)
      file(WRITE "\${folder}/Find\${module}.cmake" "\${text}")
    endif()
  endforeach()
endfunction()

# Defines the targets of the library's own package, which the module then keeps. The package's variables end with this
# function, so the caller sees only the module's.
function(_needy_load_package module home)
  get_directory_property(is_loaded NEEDY_LOADED_\${module})
  if(NOT is_loaded AND NOT DEFINED \${module}_DIR)
    set_property(DIRECTORY PROPERTY NEEDY_LOADED_\${module} TRUE)
    find_package(\${module} CONFIG QUIET PATHS "\${home}" "\${home}/lib64/cmake" NO_DEFAULT_PATH)
    unset(\${module}_DIR CACHE)
  endif()
endfunction()`;

/**
 * Returns CMake lines that make the result of `find_package(Freetype)` and the like link. CMake's own Find modules find
 * a library, but neither the libraries that a static one needs nor the headers of its dependencies. So each module that
 * matches a library is wrapped in another module, which adds those. The wrappers are written to the folder `modules`
 * beside the file that has these lines.
 */
export function findModuleLines(files: Findable[]): string[] {
  if (files.length === 0) return [];
  const homes = new Map(
    files.flatMap(({ file, names, packageHome }) =>
      [...names, path.parse(file).name].map((name) => [
        name.toLowerCase().replace(new RegExp(DECORATION, 'g'), ''),
        packageHome ?? '',
      ]),
    ),
  );
  return [
    FUNCTIONS,
    ...files.flatMap(({ file, needs, includes }) => [
      globalProperty(`NEEDY_NEEDS_${file}`, needs),
      globalProperty(`NEEDY_INCLUDES_${file}`, includes),
    ]),
    ...[...homes].map(([name, home]) => globalProperty(`NEEDY_HOME_${name}`, [home])),
    '_needy_wrap_modules("${CMAKE_CURRENT_LIST_DIR}/modules")',
  ];
}
