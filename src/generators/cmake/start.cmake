# What needy.cmake runs. That file has set _needy_file, _needy_root, _needy_id, _needy_folder and _needy_arguments.

# Tells Needy of CMake's compilers and flags, and has it satisfy the needs. Needy answers with targets.cmake in the folder.
function(_needy_satisfy root folder)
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
    set(MULTI_CONFIG "${CMAKE_CONFIGURATION_TYPES}")
  endif()
  set(of_types "")
  foreach(type IN LISTS CMAKE_BUILD_TYPE MULTI_CONFIG)
    string(TOUPPER "${type}" type)
    list(APPEND of_types CMAKE_C_FLAGS_${type} CMAKE_CXX_FLAGS_${type} CMAKE_EXE_LINKER_FLAGS_${type})
  endforeach()
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  set(text "FORMAT=2\nTYPE=${type}\n")
  foreach(name
      CMAKE_CROSSCOMPILING CMAKE_SYSTEM_NAME CMAKE_SYSTEM_PROCESSOR CMAKE_SYSTEM_VERSION CMAKE_SYSROOT
      CMAKE_C_COMPILER CMAKE_C_COMPILER_ARG1 CMAKE_C_COMPILER_TARGET CMAKE_C_FLAGS
      CMAKE_CXX_COMPILER CMAKE_CXX_COMPILER_ARG1 CMAKE_CXX_COMPILER_TARGET CMAKE_CXX_FLAGS
      CMAKE_EXE_LINKER_FLAGS CMAKE_SIZEOF_VOID_P MSVC
      CMAKE_OSX_SYSROOT CMAKE_OSX_ARCHITECTURES CMAKE_OSX_DEPLOYMENT_TARGET
      CMAKE_ANDROID_NDK CMAKE_ANDROID_ARCH_ABI CMAKE_ANDROID_STL_TYPE ANDROID_PLATFORM_LEVEL NEEDY_TARGET
      CMAKE_C_FLAGS_INIT CMAKE_CXX_FLAGS_INIT CMAKE_EXE_LINKER_FLAGS_INIT CMAKE_TOOLCHAIN_FILE COMPILE_OPTIONS COMPILE_DEFINITIONS
      LINK_OPTIONS CMAKE_C_COMPILER_ID CMAKE_CXX_COMPILER_ID CMAKE_CXX_STANDARD CMAKE_MSVC_RUNTIME_LIBRARY
      CMAKE_SOURCE_DIR CMAKE_BINARY_DIR CMAKE_BUILD_TYPE MULTI_CONFIG NEEDY_PROFILE ${of_types} ${ARGN})
    string(APPEND text "${name}=${${name}}\n")
  endforeach()
  file(WRITE "${folder}/choices.txt" "${text}")
  execute_process(
    COMMAND "${NEEDY_EXECUTABLE}" -C "${root}" satisfy --from-cmake "${folder}" ${_needy_arguments} ${NEEDY_ARGS}
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "needy satisfy failed (${status}). The lines above say why.")
  endif()
endfunction()

# Finds out whether project() is reading needy.cmake as a top-level include, which is the only place to set a provider.
# CMake has room for one provider, so Needy does not take the place of one that another of these files sets.
function(_needy_may_provide result)
  set(${result} FALSE PARENT_SCOPE)
  get_property(provider GLOBAL PROPERTY NEEDY_PROVIDER)
  # The project of a try_compile starts with the languages of the project that runs it.
  get_property(is_trial GLOBAL PROPERTY IN_TRY_COMPILE)
  if(CMAKE_VERSION VERSION_LESS 3.24 OR (_needy_languages AND NOT is_trial) OR provider OR NOT DEFINED PROJECT_NAME)
    return()
  endif()
  get_filename_component(own "${_needy_file}" REALPATH)
  foreach(file IN LISTS CMAKE_PROJECT_TOP_LEVEL_INCLUDES)
    get_filename_component(file "${file}" REALPATH BASE_DIR "${CMAKE_SOURCE_DIR}")
    if(file STREQUAL own)
      set(${result} TRUE PARENT_SCOPE)
    elseif(EXISTS "${file}")
      file(STRINGS "${file}" rival REGEX "SET_DEPENDENCY_PROVIDER")
      if(rival)
        set(${result} FALSE PARENT_SCOPE)
        return()
      endif()
    endif()
  endforeach()
endfunction()

get_property(_needy_languages GLOBAL PROPERTY ENABLED_LANGUAGES)
get_property(_needy_provider GLOBAL PROPERTY NEEDY_PROVIDER)
_needy_may_provide(_needy_provides)
if(_needy_provides)
  include("${_needy_folder}/provider.cmake")
  return()
elseif(_needy_provider STREQUAL _needy_id)
  # To include the provider's file once more is to ask for the libraries there and then.
  _needy_request_all()
  return()
endif()

# Until project() has chosen the compilers there is nothing to tell Needy, so needy.cmake asks to be included again.
if(_needy_waiting STREQUAL _needy_file)
  unset(_needy_waiting)
  set(CMAKE_PROJECT_INCLUDE "${_needy_project_include}")
  foreach(_needy_other IN LISTS CMAKE_PROJECT_INCLUDE)
    include("${_needy_other}")
  endforeach()
  if(NOT CMAKE_PROJECT_INCLUDE)
    unset(CMAKE_PROJECT_INCLUDE)
  endif()
elseif(NOT _needy_languages)
  set(_needy_waiting "${_needy_file}")
  set(_needy_project_include "${CMAKE_PROJECT_INCLUDE}")
  set(CMAKE_PROJECT_INCLUDE "${_needy_file}")
  return()
endif()

get_property(_needy_done GLOBAL PROPERTY NEEDY_${_needy_id})
if(NOT _needy_done)
  _needy_satisfy("${_needy_root}" "${_needy_folder}")
  set_property(GLOBAL PROPERTY NEEDY_${_needy_id} TRUE)
endif()
include("${_needy_folder}/targets.cmake")
