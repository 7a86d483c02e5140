# A library's source folder, for a project that reads a variable such as fmt_SOURCE_DIR.

cmake_policy(PUSH)
cmake_policy(VERSION 3.24)

# Gives the folder of the library's source. A library from a cache has none yet, so it is fetched if the variable is read.
function(_needy_offer_source library variable result)
  _needy_read_library("${library}")
  set(${result} "${lib_SOURCE}" PARENT_SCOPE)
  get_property(is_watched GLOBAL PROPERTY "NEEDY_SOURCE_IN_${variable}" SET)
  set_property(GLOBAL PROPERTY "NEEDY_SOURCE_IN_${variable}" "${library}")
  if(NOT is_watched AND lib_SOURCE STREQUAL "${_needy_workspace}/${library}/source")
    variable_watch("${variable}" _needy_on_source)
  endif()
endfunction()

# Only a macro can see which function is reading the variable.
macro(_needy_on_source _needy_variable _needy_access)
  _needy_fetch_source("${_needy_variable}" "${_needy_access}" "${CMAKE_CURRENT_FUNCTION}")
endmacro()

function(_needy_fetch_source variable access reader)
  get_property(library GLOBAL PROPERTY "NEEDY_SOURCE_IN_${variable}")
  # CPM and FetchContent only hand the value on.
  if(NOT library OR _needy_outer_folder OR NOT access MATCHES "^READ" OR reader MATCHES "^(CPM|cpm_|_*FetchContent)")
    return()
  endif()
  set_property(GLOBAL PROPERTY "NEEDY_SOURCE_IN_${variable}" "")
  # Of the arguments for satisfy, only the template's variables apply here.
  string(REGEX MATCHALL "(^|;)(-D;?|--define[;=])[^;]+" defines "${_needy_own_arguments};${NEEDY_ARGS}")
  execute_process(COMMAND "${NEEDY_EXECUTABLE}" -C "${_needy_own_root}" init "${library}" --from-cmake "${_needy_own_folder}" ${defines}
    RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "The project reads ${variable}, and Needy could not get that source. The lines above say why.")
  endif()
endfunction()

cmake_policy(POP)
