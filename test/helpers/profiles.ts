/** Describes how the code that holds it was compiled, such as "debug 201703 asan". */
const HOW = `#ifdef NDEBUG
  "release "
#else
  "debug "
#endif
  TEXT(__cplusplus)
#ifdef __SANITIZE_ADDRESS__
  " asan"
#endif
#ifdef MARK
  " " TEXT(MARK)
#endif
`;

/** A C++ library `how`, built by CMake, whose one function tells how it was compiled. It needs the C library `plain`. */
export const HOW_FILES = {
  'plain/src/plain.c': 'int plain(void) { return 0; }',
  'plain/include/plain.h': 'int plain(void);',
  'how/how.h': 'const char* how();',
  'how/how.cpp': `#define QUOTE(x) #x\n#define TEXT(x) QUOTE(x)\nconst char* how() { return\n${HOW}; }`,
  'how/CMakeLists.txt': `cmake_minimum_required(VERSION 3.15)
project(how CXX)
set(CMAKE_DEBUG_POSTFIX d)
add_library(how how.cpp)
target_include_directories(how INTERFACE $<INSTALL_INTERFACE:include>)
install(TARGETS how EXPORT how-config)
install(EXPORT how-config NAMESPACE how:: DESTINATION lib/cmake/how)
install(FILES how.h DESTINATION include)`,
  'main.cpp': '#include <how.h>\nextern "C" int puts(const char*);\nint main() { puts(how()); }',
};

export const HOW_LIBRARIES = {
  plain: { directory: 'plain', language: 'c' },
  how: { directory: 'how', dependencies: 'plain' },
};

export const ASAN = { asan: { extends: 'debug', flags: '-fsanitize=address' } };

/** A CMakeLists.txt for main.cpp, with lines before and after the include of needy.cmake. */
export function consumer({ before = '', after = '', linked = 'needy::how' } = {}) {
  return `cmake_minimum_required(VERSION 3.21)
project(app C CXX)
${before}
include(needy.cmake)
${after}
add_executable(app main.cpp)
target_link_libraries(app PRIVATE ${linked})`;
}
