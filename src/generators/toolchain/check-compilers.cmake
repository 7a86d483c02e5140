# CMake examines a compiler once for each build folder, and then keeps it whatever the toolchain file says. This stops a
# folder that has another compiler than `wanted`. If none is wanted, the folder must not have a pinned one.
function(_needy_require_compiler language wanted)
  set(record "${CMAKE_BINARY_DIR}/CMakeFiles/${CMAKE_VERSION}/CMake${language}Compiler.cmake")
  if(NOT EXISTS "${record}")
    return()
  endif()
  file(READ "${record}" text)
  string(REGEX MATCH "set[(]CMAKE_${language}_COMPILER \"([^\"]*)\"" used "${text}")
  set(used "${CMAKE_MATCH_1}")
  string(FIND "${used}" "${_needy_scripts}/" in_scripts)
  string(COMPARE EQUAL "${used}" "${wanted}" is_same)
  if(IS_ABSOLUTE "${used}" AND NOT is_same AND (wanted OR in_scripts EQUAL 0))
    message(FATAL_ERROR "The toolchain in the needs file has changed since this folder was configured with ${used}. "
      "Configure it again with --fresh, or delete it.")
  endif()
endfunction()
