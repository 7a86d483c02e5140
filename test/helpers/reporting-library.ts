import { AS_RUN_PATHS } from './full.ts';

// A library `lib` that reports how its C half and its C++ half were compiled, in each build system. It calls `base`, so
// a static link works only in the right order. Each project prefers optimisation and NDEBUG, as many do.

const FACTS = `#include <base.h>
#define QUOTED(text) #text
#define VALUE(name) QUOTED(name)
#ifdef __has_feature
#if __has_feature(address_sanitizer) && !defined(__SANITIZE_ADDRESS__)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif
static const char facts[] = ""
#ifdef __OPTIMIZE__
  " optimised"
#endif
#ifdef NDEBUG
  " NDEBUG"
#endif
#ifdef __SANITIZE_ADDRESS__
  " sanitized"
#endif
#ifdef FOR_ALL
  " all=" VALUE(FOR_ALL)
#endif
#ifdef FOR_ONE
  " one=" VALUE(FOR_ONE)
#endif
#if defined(__cplusplus) && __cplusplus > 201703L
  " C++20"
#endif
  " ";
`;

const CODE = {
  'base/include/base.h': '#ifdef __cplusplus\nextern "C"\n#endif\nint base(void);\n',
  'base/src/base.c': 'int base(void) { return 1; }\n',
  'code/src/facts.h': FACTS,
  'code/src/plain.c': '#include "facts.h"\nconst char *c_facts(void) {\n  return base() ? facts : 0; /* in C */\n}\n',
  'code/src/plus.cpp': '#include "facts.h"\nextern "C" const char *cxx_facts() { return base() ? facts : 0; }\n',
  'main.c': `#include <stdio.h>
const char *c_facts(void), *cxx_facts(void);
int main(void) { printf("C:%s| C++:%s", c_facts(), cxx_facts()); return 0; }`,
};

const PROJECTS = {
  cmake: {
    'code/CMakeLists.txt': `cmake_minimum_required(VERSION 3.15)
project(lib C CXX)
find_library(BASE base REQUIRED)
add_library(lib src/plain.c src/plus.cpp)
set_target_properties(lib PROPERTIES DEBUG_POSTFIX d)
target_link_libraries(lib PRIVATE \${BASE})
install(TARGETS lib)`,
  },
  meson: {
    'code/meson.build': `project('lib', 'c', default_options: ['buildtype=release', 'b_ndebug=true'])
subdir('src')`,
    'code/src/meson.build': `add_languages('cpp')
library('lib', 'plain.c', 'plus.cpp', dependencies: dependency('base'), install: true)`,
  },
  autotools: {
    'code/configure.ac': `AC_INIT([lib], [1])
AM_INIT_AUTOMAKE([foreign subdir-objects no-dependencies])
AC_PROG_CC
AC_PROG_CXX
LT_INIT
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
`,
    'code/Makefile.am': `AM_CPPFLAGS = -DNDEBUG
lib_LTLIBRARIES = liblib.la
liblib_la_SOURCES = src/plain.c src/plus.cpp
liblib_la_LIBADD = -lbase
`,
  },
  // A Makefile has no switch for linkage. This one makes both kinds, and ignores CFLAGS.
  make: {
    'code/Makefile': `OWN = -O2 -DNDEBUG -fPIC $(CPPFLAGS)
all:
\t$(CC) $(OWN) -c src/plain.c
\t$(CXX) $(OWN) -c src/plus.cpp
\tar rcs liblib.a plain.o plus.o
\t$(CXX) -shared plain.o plus.o $(LDFLAGS) -lbase -o liblib.so
install:
\tcp liblib.a liblib.so $(PREFIX)/lib`,
  },
  boostbuild: {
    'code/Jamroot': `import option ;
lib base : : <name>base ;
lib liblib : src/plain.c src/plus.cpp base ;
prefix = [ option.get prefix ] ;
install install : liblib : <location>$(prefix)/lib ;`,
  },
  source: {},
};

export const BUILD_SYSTEM_NAMES = Object.keys(PROJECTS);
export const LIBRARIES = { base: { directory: 'base' }, lib: { directory: 'code', dependencies: 'base' } };

/** A checkout of the library in one build system, with a program that prints the library's report. */
export async function reportingProject(machine, system, needs) {
  const project = machine.folder('a', {
    'needs.yaml': { libraries: LIBRARIES, ...needs },
    ...CODE,
    ...PROJECTS[system],
  });
  if (system === 'autotools') await project.sh('cd code; autoreconf -i; rm -r autom4te.cache');
  return project;
}

/** Builds `main` with the flags that Needy prints for a profile, and returns what the program prints. */
export function reportOf(project, profile) {
  return project.sh(`export NEEDY_PROFILE=${profile}
    libs=$(needy ldflags --libs lib)
    \${CC:-cc} $(needy cflags --all lib) main.c $libs $(printf '%s\\n' $libs | grep ^-L | ${AS_RUN_PATHS}) -o main
    ./main`);
}

/** The libraries that `main` loads from the workspace. */
export async function loadedBy(project) {
  const lines = (await project.sh('ldd main')).split('\n').filter((line) => line.includes(project.path('needs')));
  return lines.map((line) => /lib(base|lib)/.exec(line)[1]).sort();
}
