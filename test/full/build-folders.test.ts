import { expect, test } from 'vitest';
import { describeFull, released } from '../helpers/full.ts';
import { ASAN, consumer, HOW_FILES, HOW_LIBRARIES } from '../helpers/profiles.ts';
import { newMachine } from '../helpers/sandbox.ts';

const DEBUG = '-DCMAKE_BUILD_TYPE=Debug';
const SANITIZED = `${DEBUG} -DCMAKE_C_FLAGS=-fsanitize=address -DCMAKE_CXX_FLAGS=-fsanitize=address`;
const SHARED = { ...HOW_LIBRARIES, how: { ...HOW_LIBRARIES.how, linkage: 'shared' } };

async function newProject({ machine = newMachine(), name = 'a', needs = {}, ...lines } = {}) {
  const project = machine.folder(name, {
    ...HOW_FILES,
    'needs.yaml': { libraries: HOW_LIBRARIES, ...needs },
    'CMakeLists.txt': consumer(lines),
  });
  await project.sh('needy generate cmake -o needy.cmake');
  return project;
}

function configure(project, folder, options = '') {
  return project.sh(`cmake -G Ninja -B ${folder} ${options} 2>&1`);
}

/** Configures and builds, and returns what the program says of its library. */
async function run(project, folder, options) {
  await configure(project, folder, options);
  return project.sh(`cmake --build ${folder} >&2; ${folder}/app`);
}

describeFull('CMake build folders', () => {
  test('four are configured, built and run at once, and none disturbs another', async () => {
    const project = await newProject({ needs: { libraries: SHARED } });
    const folders = {
      usual: ['', 'release 201703L'],
      debug: [DEBUG, 'debug 201703L'],
      asan: [SANITIZED, 'debug 201703L asan'],
      modern: ['-DCMAKE_BUILD_TYPE=RelWithDebInfo -DCMAKE_CXX_STANDARD=20', 'release 202002L'],
    };
    const said = await Promise.all(Object.entries(folders).map(([name, [options]]) => run(project, name, options)));
    expect(said).toEqual(Object.values(folders).map(([, text]) => text));
    expect(await project.satisfy()).toEqual({ plain: 'up-to-date', how: 'up-to-date' });
    for (const [name, [, text]] of Object.entries(folders))
      expect(await project.sh(`cmake --build ${name}; ${name}/app`)).toBe(`ninja: no work to do.\n${text}`);

    project.remove('asan');
    const { removed } = await project.json('clean --unused');
    expect(removed).toEqual([expect.stringContaining('/asan-')]);
    expect(await project.sh('modern/app; debug/app')).toBe('release 202002L\ndebug 201703L');
  });

  test('a Release folder, flags that change no library, and NEEDY_PROFILE=release all share the plain libraries', async () => {
    const project = await newProject({ before: 'add_compile_options(-Wall -Werror $<$<CONFIG:Debug>:-Og>)' });
    await project.satisfy();
    for (const [folder, options] of Object.entries({
      a: '-DCMAKE_BUILD_TYPE=Release',
      b: '-DCMAKE_BUILD_TYPE=MinSizeRel -DCMAKE_CXX_FLAGS=-Wextra',
      c: `${DEBUG} -DNEEDY_PROFILE=release`,
    })) {
      await configure(project, folder, options);
    }
    await project.sh(`NEEDY_PROFILE=release cmake -B d ${DEBUG}; cmake d`);
    expect(await project.sh('ls needs')).toBe('how\nplain');
    expect(await run(project, 'c')).toBe('release 201703L');
  });

  test("a directory's flags and standard reach the libraries, and a C library keeps its hit", async () => {
    const project = await newProject({
      before: 'set(CMAKE_CXX_STANDARD 20)\nadd_compile_options($<$<COMPILE_LANGUAGE:CXX>:-DMARK=own>)',
    });
    await project.satisfy();
    const said = await configure(project, 'build');
    expect(said).toMatch(/plain.*restored/);
    expect(said).not.toContain('Warning');
    expect(await run(project, 'build')).toBe('release 202002L own');
  });

  test.each([
    ['how::how', 'find_package(how REQUIRED)'],
    ['PkgConfig::HOW', 'find_package(PkgConfig)\npkg_check_modules(HOW REQUIRED IMPORTED_TARGET how)'],
  ])('a folder that changes its build type or flags finds its new libraries through %s', async (linked, after) => {
    const project = await newProject({ linked, after });
    expect(await run(project, 'build')).toBe('release 201703L');
    expect(await run(project, 'build', DEBUG)).toBe('debug 201703L');
    expect(await run(project, 'build', '-DCMAKE_CXX_FLAGS=-DMARK=own')).toBe('debug 201703L own');
  });

  test('what cannot be passed on is named in a warning', async () => {
    const project = await newProject({
      before: 'add_compile_options($<$<TARGET_EXISTS:app>:-DMARK=1>)',
      after: 'set(CMAKE_CXX_STANDARD 20)\nadd_compile_definitions(_GLIBCXX_DEBUG)',
    });
    const said = await configure(project, 'build');
    expect(said).toContain("can't be passed on to the libraries: $<$<TARGET_EXISTS:app>:-DMARK=1>");
    expect(said).toContain('were not built with: _GLIBCXX_DEBUG, C++20');
  });

  test.each([
    ['needy::how', ''],
    ['how::how', 'find_package(how REQUIRED)'],
  ])('each configuration of a multi-config generator links its own through %s', async (linked, after) => {
    const project = await newProject({
      linked,
      after: `${after}\nfunction(ship)\nneedy_deploy(TARGETS app)\nendfunction()\ncmake_language(DEFER CALL ship)`,
      needs: { libraries: SHARED },
    });
    const said = await project.sh(
      `cmake -G 'Ninja Multi-Config' -B build -DCMAKE_CXX_FLAGS_RELWITHDEBINFO=-DMARK=own 2>&1`,
    );
    expect(said).not.toMatch(/warning/i);
    const expected = { Debug: 'debug 201703L', Release: 'release 201703L', RelWithDebInfo: 'release 201703L own' };
    for (const [name, text] of Object.entries(expected)) {
      await project.sh(`cmake --build build --config ${name}; cmake --install build --config ${name} --prefix ${name}`);
      expect(await project.sh(`build/${name}/app`)).toBe(text);
    }
    project.remove('needs');
    for (const [name, text] of Object.entries(expected)) expect(await project.sh(`${name}/bin/app`)).toBe(text);
  });

  test('prebuilt profiles give hits to presets, and explain prints the profile that a further folder lacks', async () => {
    const machine = newMachine();
    const needs = { profiles: ASAN, 'build-caches': [machine.folder('team').path()] };
    const ci = await newProject({ machine, name: 'ci', needs });
    const asCi = { NEEDY_CACHE_DIR: machine.path('ci-cache') };
    await ci.ok('prebuild --profile debug --profile asan', asCi);

    const preset = (name, cacheVariables, environment) => ({
      name,
      generator: 'Ninja',
      binaryDir: name,
      cacheVariables: { CMAKE_BUILD_TYPE: 'Debug', NEEDY_ARGS: '--no-build', ...cacheVariables },
      environment,
    });
    const flags = '-fsanitize=address';
    const configurePresets = [
      preset('debug'),
      preset('flags', { CMAKE_C_FLAGS: flags, CMAKE_CXX_FLAGS: `${flags} -Wall`, CMAKE_EXE_LINKER_FLAGS: flags }),
      preset('variables', {}, { CFLAGS: flags, CXXFLAGS: flags }),
      preset('named', { NEEDY_PROFILE: 'asan' }),
      preset('other', { CMAKE_CXX_FLAGS: '-DMARK=own', CMAKE_CXX_STANDARD: '20' }),
    ];
    const project = (await newProject({ machine, needs })).write({
      'CMakePresets.json': { version: 3, configurePresets },
    });
    const runPreset = (name) => project.sh(`cmake --preset ${name} >&2; cmake --build ${name} >&2; ${name}/app`);
    expect(await runPreset('debug')).toBe('debug 201703L');
    for (const name of ['flags', 'variables', 'named']) expect(await runPreset(name)).toBe('debug 201703L asan');

    expect((await project.start(['cmake', '--preset', 'other'])).stderr).toContain('match no profile');
    const printed = /^ {2}profiles:\n {4}(\S+):\n( {6}.*\n)+/m.exec((await project.ok('explain how')).stdout);
    const rest = JSON.stringify({ libraries: HOW_LIBRARIES, 'build-caches': needs['build-caches'] }).slice(1, -1);
    const text = `${printed[0]}  ${rest.replaceAll('":', '": ').replace(',"build-caches', '\n  "build-caches')}\n`;
    await ci.write({ 'needs.yaml': text }).ok(`prebuild --profile ${printed[1]}`, asCi);
    project.write({ 'needs.yaml': text });
    expect(await runPreset('other')).toBe('debug 202002L own');
  });

  test.each([DEBUG, '-DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=20', SANITIZED])(
    "the first release's needy.cmake keeps its keys and paths with %s",
    async (options) => {
      const machine = newMachine();
      const libraries = { plain: { directory: 'plain' }, how: HOW_LIBRARIES.how };
      const project = await newProject({ machine, needs: { libraries } });
      machine.write({ old: `#!/bin/sh\nexec '${process.execPath}' '${released()}' "$@"\n` });
      await project.sh('../old generate cmake -o needy.cmake');
      const said = await run(project, 'old', `${options} -DNEEDY_EXECUTABLE=${machine.path('old')}`);
      const keyOf = () => JSON.parse(project.read(project.installed('how', 'needy.status'))).receipt.hash;
      const key = keyOf();
      project.remove('needs');
      expect(await run(project, 'new', `${options} -DNEEDY_ARGS=--no-build`)).toBe(said);
      expect([keyOf(), await project.sh('ls needs')]).toEqual([key, 'how\nplain']);
    },
  );
});
