import { expect, test } from 'vitest';
import { BARE, fetching, head, PACK, printing, providedProject } from './cmake-packages.ts';
import { newMachine, scripted } from './sandbox.ts';

const NAMED = {
  packlib: {
    directory: 'pack',
    cmake: {
      package: 'Pack',
      targets: 'Pack::core',
      names: 'PackOther',
      aliases: {
        pack_main: 'Pack::core',
        'Conan::pack': 'Pack::core',
        'Pack::gone': 'Pack::absent',
        own: 'Pack::core',
      },
    },
  },
  bare: { directory: 'bare', cmake: { aliases: { 'vendor::bare': 'needy::bare' } } },
};
const BOTH = { ...PACK, ...BARE, 'main.c': printing('pack() + bare()', 'pack.h', 'bare.h') };
const APP = 'add_executable(app ${CMAKE_SOURCE_DIR}/main.c)\n';

/** A static zlib of the test's own, which needs `bare`. Like the real one, it installs a .pc file and no CMake package. */
const ZLIB = {
  'src/z.c': 'int bare(void);\nint z(void) { return bare() + 40; }',
  'src/zlib.h': '#define ZLIB_VERSION "1.9.9"\nint z(void);',
  'src/z.pc': `prefix=\${pcfiledir}/../..\nName: z\nDescription: z\nVersion: 1.9.9
Requires.private: bare\nCflags: -I\${prefix}/include\nLibs: -L\${prefix}/lib -lz\n`,
  'src/install':
    '$CC -c z.c; mkdir -p "$1/lib/pkgconfig"; ar rcs "$1/lib/libz.a" z.o; cp zlib.h "$1/include"; cp z.pc "$1/lib/pkgconfig"',
};

/** A stand-in for CPM.cmake, with the variable and the function names by which Needy knows CPM's requests. */
const CPM = `function(cpm_find_package)
  find_package(\${CPM_ARGS_NAME} \${CPM_ARGS_VERSION} QUIET)
  set(found \${\${CPM_ARGS_NAME}_FOUND} PARENT_SCOPE)
endfunction()
function(CPMAddPackage CPM_ARGS_NAME CPM_ARGS_VERSION)
  set(CPM_ARGS_DOWNLOAD_ONLY \${ARGN})
  if(CPM_USE_LOCAL_PACKAGES)
    cpm_find_package()
  endif()
  if(NOT found)
    file(APPEND \${CMAKE_BINARY_DIR}/downloaded "\${CPM_ARGS_NAME} ")
  endif()
endfunction()
`;

/** Declares the tests of the dependency provider, for one CMake. */
export function testProvider(cmake) {
  const provided = (...args) => providedProject(cmake, ...args);

  test('the first request that counts decides the flags, wherever it stands, and a fresh clone builds nothing', async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'CMakeLists.txt': `${head()}find_package(Threads REQUIRED)
find_package(Git)
find_package(Unrelated QUIET)
find_program(CCACHE ccache)
add_compile_definitions(ROOT="\${CMAKE_SOURCE_DIR}" ANSWER=0)
add_compile_options(-fshort-enums)
add_subdirectory(first)
add_subdirectory(second)`,
      'first/CMakeLists.txt': 'function(ask)\nfind_package(Pack 2 CONFIG REQUIRED)\nendfunction()\nask()',
      'second/CMakeLists.txt': `find_library(BARE bare REQUIRED)\nfind_path(HEADERS bare.h REQUIRED)\nfind_package(Pack REQUIRED)
${APP}target_include_directories(app PRIVATE \${HEADERS})\ntarget_link_libraries(app Pack::core \${BARE})`,
    });
    expect(await project.run('build/second/app')).toBe('42');
    expect((await project.ok('explain bare')).stdout).toMatch(/flags: -fshort-enums\n/);
    expect(await project.sh(`'${cmake}' --build build`)).not.toMatch(/Configuring|Building/);

    await project.sh('git init -q; echo build > .gitignore; git add -A; git commit -qm all; git clone -q . ../clone');
    const clone = project.machine.folder('clone');
    expect(clone.read('needy.cmake')).not.toContain(project.machine.top);
    const options = '-DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake -DNEEDY_ARGS=--no-build';
    expect(await clone.sh(`{ '${cmake}' -B b ${options}; '${cmake}' --build b; } >&2; b/second/app`)).toBe('42');
  });

  test('other names get the real package, its variables and the aliases, which yield to the project', async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'CMakeLists.txt': `${head()}add_subdirectory(ask)
add_library(own INTERFACE)
if(TARGET Pack::gone)
  message(FATAL_ERROR "an alias of nothing")
endif()
${APP}target_link_libraries(app pack_main Conan::pack vendor::bare unofficial::bare::bare)
find_package(PACKOTHER 2.1 REQUIRED COMPONENTS core)
find_package(Bare CONFIG REQUIRED)
add_executable(old main.c)
target_include_directories(old PRIVATE \${PACKOTHER_INCLUDE_DIRS} \${Bare_INCLUDE_DIRS})
target_link_libraries(old \${PACKOTHER_LIBRARIES} \${BARE_LIBRARIES})
file(WRITE \${CMAKE_BINARY_DIR}/seen "\${PACKOTHER_VERSION} \${PACKOTHER_core_FOUND}")`,
      'ask/CMakeLists.txt': 'find_package(packlib REQUIRED)\nfind_package(unofficial-bare CONFIG REQUIRED)',
    });
    expect(await project.run('build/app; build/old; cat build/seen')).toBe('42\n42\n2.3.4 TRUE');
  });

  test("FetchContent gets the build tree's names and the source, and still fetches what is not declared", async () => {
    const machine = newMachine();
    const { root } = await machine.repository('upstream', {
      'include/bare.h': BARE['bare/include/bare.h'],
      'src/bare.c': BARE['bare/src/bare.c'],
      'extra.cmake': 'set(EXTRA 1)',
    });
    const libraries = { pack: { directory: 'pack' }, bare: { repository: root, commit: 'main' } };
    const project = await provided(
      libraries,
      {
        ...BOTH,
        'other/CMakeLists.txt': 'add_library(other INTERFACE)',
        'deps/CMakeLists.txt': `${fetching('Pack')}${fetching('bare')}set_target_properties(core bare PROPERTIES FOLDER deps)
FetchContent_Declare(other SOURCE_DIR \${CMAKE_SOURCE_DIR}/other)\nFetchContent_MakeAvailable(other)`,
        'CMakeLists.txt': `${head()}add_subdirectory(deps)
if(READ)\ninclude(\${bare_SOURCE_DIR}/extra.cmake)\nendif()
${APP}target_link_libraries(app Pack::core core bare bare::bare other)`,
      },
      machine,
    );
    await project.satisfy();
    project.remove('needs');
    expect(await project.run()).toBe('42');
    expect(project.has('needs/bare/source/extra.cmake')).toBe(false);
    expect(await project.run('build/app', '-DREAD=ON')).toBe('42');
  });

  test('a project that relied on a fetched library for GNUInstallDirs still installs into its prefix', async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'CMakeLists.txt': `${head()}find_package(bare REQUIRED)
if(DEFINED CMAKE_INSTALL_BINDIR)\nmessage(FATAL_ERROR "find_package never defined it")\nendif()
${fetching('Pack')}file(WRITE \${CMAKE_BINARY_DIR}/seen "\${CMAKE_INSTALL_BINDIR}/plugins \${CMAKE_INSTALL_LIBDIR}")`,
    });
    const { status, text } = await project.configure('-DCMAKE_INSTALL_LIBDIR=mine');
    expect(status, text).toBe(0);
    expect(project.read('build/seen')).toBe('bin/plugins mine');
  });

  test("a version or a component that the library lacks is refused with the reason, and the system's copy is not taken", async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'system/PackConfig.cmake': 'message(FATAL_ERROR "the copy of the system")',
      'system/PackConfigVersion.cmake': 'set(PACKAGE_VERSION 3.0)\nset(PACKAGE_VERSION_COMPATIBLE TRUE)',
      'CMakeLists.txt': `${head()}list(APPEND CMAKE_PREFIX_PATH \${CMAKE_SOURCE_DIR}/system)
find_package(\${ASK})\nlist(GET ASK 0 name)\nmessage("found=\${\${name}_FOUND}.")\nfind_package(Pack 2 REQUIRED)`,
    });
    const ask = (words) => project.configure(`'-DASK=${words.replaceAll(' ', ';')}'`);
    const outcome = (status, pattern) => ({ status, text: expect.stringMatching(pattern) });
    expect(await ask('Pack 3 REQUIRED')).toEqual(outcome(1, /packlib 2.3.4 does not fit the version 3\./));
    expect(await ask('Pack 1 REQUIRED')).toEqual(outcome(1, /packlib 2.3.4 does not fit the version 1\./));
    expect(await ask('Pack REQUIRED core more')).toEqual(outcome(1, /lacks the component more\./));
    expect(await ask('bare REQUIRED COMPONENTS more')).toEqual(outcome(1, /lacks the component more\./));
    expect(await ask('Pack 3')).toEqual(outcome(0, /Warning.*does not fit the version 3.*found=(0|FALSE)\./));
    expect(await ask('Pack 3 QUIET')).toEqual(outcome(0, /^(?!.*Warning).*found=(0|FALSE)\./));
    expect(await project.sh(`'${cmake}' --build build`)).not.toMatch(/Configuring/);
    expect(await ask('Pack 2.3.4 EXACT OPTIONAL_COMPONENTS more')).toEqual(outcome(0, /found=TRUE\./));
  });

  test('CONFIG works where CMake has only a module, and a static library links with what it needs', async () => {
    const libraries = {
      bare: NAMED.bare,
      zlib: scripted('sh -e install "{build_directory}"', { dependencies: 'bare', cmake: { package: 'ZLIB' } }),
    };
    const uses = (name, targets) => `add_executable(${name} main.c)\ntarget_link_libraries(${name} ${targets})\n`;
    const project = await provided(libraries, {
      ...BARE,
      ...ZLIB,
      'main.c': printing('z()', 'zlib.h'),
      'CMakeLists.txt': `${head()}find_package(PkgConfig REQUIRED)
pkg_check_modules(Z REQUIRED IMPORTED_TARGET z)\n${uses('a', 'PkgConfig::Z')}
set(CMAKE_MODULE_PATH "")\nfind_package(ZLIB 1.9 CONFIG REQUIRED)\n${uses('b', 'ZLIB::ZLIB')}
find_package(ZLIB MODULE REQUIRED)\ninclude_directories(\${ZLIB_INCLUDE_DIRS})\n${uses('c', '${ZLIB_LIBRARIES}')}
find_package(ZLIB 2 QUIET)\nif(ZLIB_FOUND)\nmessage(FATAL_ERROR "too old")\nendif()`,
    });
    expect(await project.run('build/a; build/b; build/c')).toBe('42\n42\n42');
  });

  test("the project's own module runs and may ask for the package, and MODULE works where there is only a package", async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'cmake/FindBare.cmake': 'find_package(Bare CONFIG REQUIRED)\nset(MINE Bare::Bare)',
      'CMakeLists.txt': `${head()}set(CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR}/cmake)
find_package(Bare REQUIRED)\nfind_package(Pack MODULE REQUIRED)\n${APP}target_link_libraries(app Pack::core \${MINE})`,
    });
    expect(await project.run()).toBe('42');
  });

  test('a package that is not declared is searched at every request, and satisfies nothing early', async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'system/ElseConfig.cmake': 'list(APPEND ASKED ${Else_FIND_COMPONENTS})',
      'CMakeLists.txt': `${head()}set(Else_DIR \${CMAKE_SOURCE_DIR}/system)
find_package(Else COMPONENTS a)\nfind_package(Else COMPONENTS b)
if(TARGET needy::bare)\nmessage(FATAL_ERROR "too early")\nendif()
file(WRITE \${CMAKE_BINARY_DIR}/seen "\${ASKED}")\n${APP}target_link_libraries(app needy::packlib needy::bare)`,
    });
    expect(await project.run('build/app; cat build/seen')).toBe('42\na;b');
  });

  test.each(['NONE', 'C'])(
    'after project(app %s), a C++ standard that is set counts before C++ is enabled',
    async (languages) => {
      const project = await provided(
        { lib: { directory: 'lib' } },
        {
          'lib/src/lib.cpp': 'extern "C" int lib(void) { return __cplusplus / 100; }',
          'lib/include/lib.h': 'int lib(void);',
          'main.c': printing('lib()', 'lib.h'),
          'CMakeLists.txt': `${head(languages)}set(CMAKE_CXX_STANDARD 20)\nfind_package(lib REQUIRED)
enable_language(C)\nenable_language(CXX)\n${APP}target_link_libraries(app lib::lib)`,
        },
      );
      expect(await project.run()).toBe('2020');
      expect(await project.configure('-DNEEDY_ARGS=--no-build')).toMatchObject({ status: 0 });
    },
  );

  test("CPM gets the needs file's version, with a warning if it asks for another, and downloads all else", async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'system/ElseConfig.cmake': '',
      'sub/CMakeLists.txt': 'CPMAddPackage(pack 3.0-rc1)\nCPMAddPackage(Else "")\nCPMAddPackage(bare 1.0 YES)',
      'CMakeLists.txt': `${head()}${CPM}set(Else_DIR \${CMAKE_SOURCE_DIR}/system)
add_subdirectory(sub)\n${APP}target_link_libraries(app Pack::core pack_main needy::bare)`,
    });
    const { text } = await project.configure();
    expect(text).toContain("CPM asks for pack 3.0, but gets Needy's packlib 2.3.4.");
    expect(text).toContain('CPM downloads bare itself');
    expect(project.read('build/downloaded')).toBe('Else bare ');
    expect(await project.run()).toBe('42');
  });

  test('a copy that FetchContent_Populate builds gets a warning, and so does a flag that comes too late', async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'CMakeLists.txt': `${head()}FetchContent_Declare(pack SOURCE_DIR \${CMAKE_SOURCE_DIR}/pack)
FetchContent_Populate(pack)\nadd_subdirectory(\${pack_SOURCE_DIR} \${pack_BINARY_DIR})
add_compile_definitions(BARE_WIDE=1)\nadd_subdirectory(sub)
${APP}target_link_libraries(app core bare::bare)\ntarget_compile_options(app PRIVATE -fshort-enums)`,
      'sub/CMakeLists.txt': 'find_package(bare)',
    });
    const { status, text } = await project.configure();
    expect(status, text).toBe(0);
    expect(text).toContain("The project builds a copy of pack besides Needy's");
    expect(text).toContain('not built with: -fshort-enums');
    expect(text).toContain("don't reach the libraries: BARE_WIDE=1");
  });

  test('a plain include gives the aliases too, and beside the provider it asks for the libraries at once', async () => {
    const project = await provided(NAMED, {
      ...BOTH,
      'sub/CMakeLists.txt': `find_package(Pack REQUIRED)\n${APP}target_link_libraries(app Conan::pack vendor::bare)`,
      'CMakeLists.txt': `${head()}include(needy.cmake)\nget_target_property(folders needy::bare INTERFACE_INCLUDE_DIRECTORIES)
add_subdirectory(sub)\nfind_package(bare QUIET)`,
    });
    expect(await project.run('build/sub/app')).toBe('42');
    expect(await project.sh(`{ '${cmake}' -B b; '${cmake}' --build b; } >&2; b/sub/app`)).toBe('42');
  });

  test('a project that try_compile configures can make the first request, and shares the libraries after one', async () => {
    const trial = (
      name,
    ) => `try_compile(${name} \${CMAKE_BINARY_DIR}/${name} \${CMAKE_SOURCE_DIR}/trial trial OUTPUT_VARIABLE log
  CMAKE_FLAGS "-DTOP=\${CMAKE_SOURCE_DIR}" \${forwarded})\nif(NOT ${name})\nmessage(FATAL_ERROR "\${log}")\nendif()\n`;
    const project = await provided(NAMED, {
      ...BOTH,
      'trial/CMakeLists.txt': `${head()}find_package(Pack REQUIRED)\nadd_executable(app ../main.c)\ntarget_link_libraries(app Conan::pack needy::bare)`,
      'CMakeLists.txt': `${head()}if(CMAKE_VERSION VERSION_LESS 3.30)
  set(forwarded "-DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=\${CMAKE_SOURCE_DIR}/needy.cmake")
endif()
${trial('before')}find_package(Pack REQUIRED)\n${trial('after')}
try_compile(single \${CMAKE_BINARY_DIR}/single \${CMAKE_SOURCE_DIR}/main.c LINK_LIBRARIES Conan::pack needy::bare)
${APP}target_link_libraries(app Conan::pack needy::bare)\nfile(WRITE \${CMAKE_BINARY_DIR}/seen \${single})`,
    });
    expect(await project.run('build/app; cat build/seen')).toBe('42\nTRUE');
  });
}
