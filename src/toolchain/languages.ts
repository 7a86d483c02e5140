export type Language = 'c' | 'cxx';

/** For each language: its name in messages, the variables that choose its compiler and flags, and usual compilers. */
export const LANGUAGES = {
  c: {
    title: 'C',
    variable: 'CC',
    flags: 'CFLAGS',
    cmake: 'CMAKE_C_COMPILER',
    emscripten: 'emcc',
    names: ['cc', 'gcc', 'clang'],
  },
  cxx: {
    title: 'C++',
    variable: 'CXX',
    flags: 'CXXFLAGS',
    cmake: 'CMAKE_CXX_COMPILER',
    emscripten: 'em++',
    names: ['c++', 'g++', 'clang++'],
  },
} as const;
