# When needy.cmake is only included, Needy learns of a find_package from a variable that CMake sets. It acts when that
# directory has been read, so that the package and the project have defined all their own targets.

function(_needy_after_finding scope)
  get_property(libraries GLOBAL PROPERTY NEEDY_LIBRARIES_WITH_TOOLS)
  foreach(library IN LISTS libraries)
    get_property(targets GLOBAL PROPERTY "NEEDY_EXPORTS_${library}")
    foreach(target IN LISTS targets)
      if(TARGET ${target})
        _needy_use_host_tools(${library})
        break()
      endif()
    endforeach()
  endforeach()
  get_property(aliases GLOBAL PROPERTY NEEDY_ALIASES)
  # An alias may stand for one that is listed after it.
  foreach(alias IN LISTS aliases aliases)
    string(REGEX REPLACE "[=,]" ";" words "${alias}")
    _needy_define_alias("${scope}" ${words})
  endforeach()
endfunction()

function(_needy_on_finding)
  get_directory_property(is_planned NEEDY_ACTS_AFTER_FINDING)
  if(NOT is_planned AND NOT CMAKE_CURRENT_BINARY_DIR STREQUAL CMAKE_BINARY_DIR)
    set_directory_properties(PROPERTIES NEEDY_ACTS_AFTER_FINDING TRUE)
    cmake_language(DEFER CALL _needy_after_finding "")
  endif()
endfunction()

if(NOT CMAKE_VERSION VERSION_LESS 3.19)
  variable_watch(CMAKE_FIND_PACKAGE_NAME _needy_on_finding)
  cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL _needy_after_finding GLOBAL)
endif()
