# The dependency provider. It satisfies the needs at the first request that a library may have to answer.
# Needy has set _needy_workspace and _needy_names above, and the two _needy_may_lack variables that qualify the names.

set_property(GLOBAL PROPERTY NEEDY_PROVIDER "${_needy_id}")
# A subproject may include a needy.cmake of its own, which sets the variables on the right anew.
set(_needy_own_root "${_needy_root}")
set(_needy_own_folder "${_needy_folder}")
set(_needy_own_arguments "${_needy_arguments}")
# What the toolchain file has set. The project's own definitions and include folders are told apart by this.
get_directory_property(_needy_options COMPILE_OPTIONS)
get_directory_property(_needy_definitions COMPILE_DEFINITIONS)
set(_needy_outside_flags "${_needy_options};${_needy_definitions};${CMAKE_C_FLAGS} ${CMAKE_CXX_FLAGS} ${CMAKE_EXE_LINKER_FLAGS}")

# These are macros, because a package's variables belong in the scope that asked. They have the project's policies.
# The arguments are read only where they are needed, since a macro would misread a backslash in a PATCH_COMMAND.
macro(_needy_provide _needy_method _needy_asked)
  _needy_admit("${_needy_method}" "${_needy_asked}" "${CMAKE_CURRENT_FUNCTION}")
  _needy_add_search_paths()
  if(_needy_library AND "${_needy_method}" STREQUAL "FIND_PACKAGE")
    _needy_plan_find("${_needy_library}" "${_needy_asked}" "${CMAKE_CURRENT_FUNCTION}" ${ARGN})
    cmake_language(EVAL CODE "${_needy_code}")
  elseif(_needy_library)
    _needy_plan_fetch("${_needy_library}" "${_needy_asked}")
    cmake_language(EVAL CODE "${_needy_code}")
  elseif(${_needy_asked}_FOUND AND "${_needy_method}" STREQUAL "FIND_PACKAGE")
    # CMake would take the result of an earlier request, which may have named other components, for this one's.
    find_package("${_needy_asked}" ${ARGN} BYPASS_PROVIDER)
  endif()
endmacro()

# targets.cmake replaces this macro.
macro(_needy_add_search_paths)
endmacro()

macro(_needy_request_all)
  _needy_satisfy_once()
  _needy_add_search_paths()
endmacro()

# No provider is told of find_library, find_path or pkg_check_modules. Needy watches variables that they read instead.
macro(_needy_on_search _needy_variable _needy_access _needy_value _needy_reader)
  _needy_notice_search("${_needy_variable}" "${_needy_access}" "${_needy_reader}")
  _needy_add_search_paths()
endmacro()

cmake_policy(PUSH)
cmake_policy(VERSION 3.24)

function(_needy_satisfy_once)
  get_property(is_started GLOBAL PROPERTY NEEDY_STARTED)
  if(is_started)
    return()
  endif()
  set_property(GLOBAL PROPERTY NEEDY_STARTED TRUE)
  if(_needy_outer_folder)
    include("${_needy_outer_folder}/targets.cmake")
    return()
  endif()
  set(_needy_arguments "${_needy_own_arguments}")
  set(PROVIDER TRUE)
  get_property(LANGUAGES GLOBAL PROPERTY ENABLED_LANGUAGES)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  set(OUTSIDE_FLAGS "${_needy_outside_flags}")
  foreach(kind C CXX EXE_LINKER)
    string(APPEND OUTSIDE_FLAGS " $CACHE{CMAKE_${kind}_FLAGS} $CACHE{CMAKE_${kind}_FLAGS_${type}}")
  endforeach()
  _needy_satisfy("${_needy_own_root}" "${_needy_own_folder}" PROVIDER LANGUAGES OUTSIDE_FLAGS)
  file(APPEND "${_needy_own_folder}/try-compile.cmake" "set(_needy_outer_folder [==[${_needy_own_folder}]==])\n")
  include("${_needy_own_folder}/targets.cmake")
endfunction()

# Satisfies the needs if the request calls for that. Sets _needy_library to the library that answers it, if any does.
function(_needy_admit method asked caller)
  set(_needy_library "" PARENT_SCOPE)
  string(TOLOWER "${asked}" lower)
  string(REGEX REPLACE "^unofficial-" "" plain "${lower}")
  # Projects look for tools and for parts of the system before they have set their flags.
  set(of_system "^(threads|git|pkgconfig|python.*|perl|ruby|java|jni|doxygen|sphinx|latex|bison|flex|swig|patch|hg|subversion|wget|unixcommands|gettext|openmp|mpi|cuda.*|opengl|x11|backtrace)$")
  if(NOT method STREQUAL "FIND_PACKAGE" AND caller STREQUAL "cpm_fetch_package" AND CPM_ARGS_FORCE)
    # The user has pointed CPM to a source of their own.
    return()
  elseif(lower IN_LIST _needy_names OR plain IN_LIST _needy_names)
    _needy_satisfy_once()
  elseif(NOT lower MATCHES "${of_system}" AND (_needy_may_lack_libraries OR (_needy_may_lack_packages AND method STREQUAL "FIND_PACKAGE")))
    _needy_satisfy_once()
  endif()
  _needy_library_named("${asked}" library)
  set(_needy_library "${library}" PARENT_SCOPE)
endfunction()

function(_needy_library_named asked result)
  string(TOLOWER "${asked}" lower)
  get_property(library GLOBAL PROPERTY "NEEDY_ANSWERS_${lower}")
  if(NOT library AND lower MATCHES "^unofficial-(.+)")
    get_property(library GLOBAL PROPERTY "NEEDY_ANSWERS_${CMAKE_MATCH_1}")
  endif()
  set(${result} "${library}" PARENT_SCOPE)
endfunction()

# A search counts if the project's own files make it. One for a program does not, as it is often for ccache or clang-tidy.
function(_needy_notice_search variable access reader)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  cmake_path(IS_PREFIX CMAKE_SOURCE_DIR "${reader}" NORMALIZE is_of_project)
  cmake_path(IS_PREFIX CMAKE_ROOT "${reader}" NORMALIZE is_of_cmake)
  get_filename_component(toolchain "${CMAKE_TOOLCHAIN_FILE}" NAME)
  get_filename_component(name "${reader}" NAME)
  if(languages AND is_of_project AND NOT is_of_cmake AND NOT name STREQUAL toolchain
      AND NOT access MATCHES "MODIFIED|REMOVED" AND NOT variable MATCHES "_MODE_PROGRAM$")
    _needy_satisfy_once()
  endif()
endfunction()

function(_needy_watch_searches)
  set(watched CMAKE_FIND_ROOT_PATH_MODE_LIBRARY CMAKE_FIND_ROOT_PATH_MODE_INCLUDE CMAKE_FIND_ROOT_PATH_MODE_PROGRAM
    PKG_CONFIG_USE_CMAKE_PREFIX_PATH)
  # A search whose result is in the cache reads only that result.
  get_cmake_property(names CACHE_VARIABLES)
  foreach(name IN LISTS names)
    get_property(type CACHE "${name}" PROPERTY TYPE)
    string(FIND "$CACHE{${name}}" "${_needy_workspace}/" at)
    if(at EQUAL 0 AND type MATCHES "PATH" AND NOT name MATCHES "^(CMAKE|NEEDY)_")
      list(APPEND watched "${name}")
    endif()
  endforeach()
  foreach(name IN LISTS watched)
    variable_watch("${name}" _needy_on_search)
  endforeach()
endfunction()

# CPM reads CPM_USE_LOCAL_PACKAGES once for each package. Needy switches it on for that one call, and only for its own
# libraries, so that CPM goes on downloading the others even where the system has them.
function(_needy_on_cpm variable access)
  if(NOT access MATCHES "READ" OR NOT CPM_ARGS_NAME)
    return()
  endif()
  _needy_admit(CPM "${CPM_ARGS_NAME}" "")
  if(_needy_library AND CPM_ARGS_DOWNLOAD_ONLY)
    message(STATUS "Needy: CPM downloads ${CPM_ARGS_NAME} itself, because DOWNLOAD_ONLY asks for its files")
  elseif(_needy_library)
    set(CPM_USE_LOCAL_PACKAGES ON PARENT_SCOPE)
    # CPM takes the version from a tag, and find_package refuses one such as 2.0-rc1 before it asks the provider.
    string(REGEX MATCH "^[0-9]+([.][0-9]+)*" version "${CPM_ARGS_VERSION}")
    set(CPM_ARGS_VERSION "${version}" PARENT_SCOPE)
    _needy_offer_source("${_needy_library}" "${CPM_ARGS_NAME}_SOURCE_DIR" source)
    # CPM answers a second request for the package from this entry.
    set(CPM_PACKAGE_${CPM_ARGS_NAME}_SOURCE_DIR "${source}" CACHE INTERNAL "")
    set(${CPM_ARGS_NAME}_SOURCE_DIR "${source}" PARENT_SCOPE)
  endif()
endfunction()

# targets.cmake replaces this function.
function(needy_deploy)
  _needy_satisfy_once()
  needy_deploy(${ARGV})
endfunction()

# A project that made no request may still link needy::NAME, and CMake looks such names up only after this.
function(_needy_finish_project)
  get_property(is_trial GLOBAL PROPERTY IN_TRY_COMPILE)
  if(NOT is_trial)
    _needy_satisfy_once()
    _needy_warn_of_second_copies()
  endif()
  _needy_define_remaining_aliases()
endfunction()

function(_needy_warn_of_second_copies)
  if(NOT COMMAND FetchContent_GetProperties)
    return()
  endif()
  foreach(name IN LISTS _needy_names)
    FetchContent_GetProperties("${name}" BINARY_DIR built)
    string(TOUPPER "${name}" upper)
    string(TOLOWER "${CPM_PACKAGES}" of_cpm)
    if(built AND EXISTS "${built}/CMakeFiles" AND NOT FETCHCONTENT_SOURCE_DIR_${upper} AND NOT name IN_LIST of_cpm)
      message(WARNING "The project builds a copy of ${name} besides Needy's, because CMake does not tell Needy of "
        "FetchContent_Populate. Replace that call and its add_subdirectory with FetchContent_MakeAvailable(${name}).")
    endif()
  endforeach()
endfunction()

# A project that try_compile configures gets this provider too, and shares the libraries once they are satisfied.
function(_needy_write_trial_settings)
  set(text "")
  foreach(name NEEDY_EXECUTABLE NEEDY_ARGS NEEDY_PROFILE NEEDY_TARGET _needy_outer_folder)
    string(APPEND text "set(${name} [==[${${name}}]==])\n")
  endforeach()
  file(WRITE "${_needy_own_folder}/try-compile.cmake" "${text}")
endfunction()

cmake_policy(POP)

_needy_write_trial_settings()
list(LENGTH CMAKE_PROJECT_TOP_LEVEL_INCLUDES _needy_count)
if(_needy_count EQUAL 1 AND NOT CMAKE_VERSION VERSION_LESS 3.30)
  set(CMAKE_PROJECT_TOP_LEVEL_INCLUDES "${_needy_own_folder}/try-compile.cmake" "${_needy_file}")
  set_property(GLOBAL PROPERTY PROPAGATE_TOP_LEVEL_INCLUDES_TO_TRY_COMPILE TRUE)
endif()
_needy_watch_searches()
variable_watch(CPM_USE_LOCAL_PACKAGES _needy_on_cpm)
cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL _needy_finish_project)
cmake_language(SET_DEPENDENCY_PROVIDER _needy_provide SUPPORTED_METHODS FIND_PACKAGE FETCHCONTENT_MAKEAVAILABLE_SERIAL)
