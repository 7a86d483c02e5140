# Reads what targets.cmake says about the libraries, and what a project asks for.

cmake_policy(PUSH)
cmake_policy(VERSION 3.24)

# Sets the variables lib_*, from what targets.cmake says about a library.
macro(_needy_read_library _needy_name)
  get_property(description GLOBAL PROPERTY "NEEDY_LIBRARY_${_needy_name}")
  cmake_parse_arguments(lib "FROM_RECIPE;WITHOUT_CMAKE" "VERSION;PACKAGE;SOURCE"
    "NAMES;COMPONENTS;TARGETS;ALIASES;PARTS;CONFIGS;INCLUDES" ${description})
endmacro()

# Sets the variables config_*, from what targets.cmake says about a package that a library installed.
macro(_needy_read_config _needy_name _needy_config)
  get_property(description GLOBAL PROPERTY "NEEDY_CONFIG_${_needy_name}_${_needy_config}")
  cmake_parse_arguments(config "HAS_VERSION;ANY_CASE" "FOLDER" "EXPORTS" ${description})
endmacro()

# Sets the variables asked_*, from the arguments of a find_package.
macro(_needy_read_request)
  set(words ${ARGN})
  set(asked_VERSION "")
  if(words MATCHES "^[0-9]")
    list(POP_FRONT words asked_VERSION)
  endif()
  # The needs file decides where the library is, so the request's own search options are read and not used.
  set(switches EXACT QUIET REQUIRED OPTIONAL MODULE CONFIG NO_MODULE GLOBAL NO_POLICY_SCOPE UNWIND_INCLUDE NO_DEFAULT_PATH
    NO_PACKAGE_ROOT_PATH NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_PACKAGE_REGISTRY
    NO_CMAKE_BUILDS_PATH NO_CMAKE_SYSTEM_PATH NO_CMAKE_INSTALL_PREFIX NO_CMAKE_SYSTEM_PACKAGE_REGISTRY
    CMAKE_FIND_ROOT_PATH_BOTH ONLY_CMAKE_FIND_ROOT_PATH NO_CMAKE_FIND_ROOT_PATH)
  cmake_parse_arguments(asked "${switches}" "REGISTRY_VIEW"
    "COMPONENTS;OPTIONAL_COMPONENTS;NAMES;CONFIGS;HINTS;PATHS;PATH_SUFFIXES" ${words})
  list(APPEND asked_COMPONENTS ${asked_UNPARSED_ARGUMENTS})
  if(asked_NO_MODULE OR asked_NAMES OR asked_CONFIGS OR asked_HINTS OR asked_PATHS OR asked_NO_DEFAULT_PATH)
    set(asked_CONFIG TRUE)
  endif()
endmacro()

cmake_policy(POP)
