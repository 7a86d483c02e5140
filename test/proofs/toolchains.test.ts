import fs from 'node:fs';
import { load } from 'js-yaml';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CONDA_NETWORK, upstream } from '../helpers/full.ts';
import { debianRoot, FolderInRoot } from '../helpers/roots.ts';
import { checksumOf, Machine, outcomesOf, warningsOf } from '../helpers/sandbox.ts';

// These tests install GCC, Zig, CMake, Ninja and Meson from conda-forge, and two root file systems from Debian's mirror.

const SOURCES = { fmt: 'fmtlib', spdlog: 'spdlog', xz: 'xz-utils', inih: 'libinih', lua: 'lua5.4' };
const COMPILED = {
  fmt: { linkage: 'shared', project: { 'cmake-options': { FMT_TEST: false, FMT_DOC: false } } },
  spdlog: {
    dependencies: 'fmt',
    project: { 'cmake-options': { SPDLOG_FMT_EXTERNAL: true, SPDLOG_BUILD_EXAMPLE: false } },
  },
  xz: {
    linkage: 'shared',
    project: { type: 'autotools', 'configure-args': ['--disable-nls', '--disable-scripts', '--disable-doc'] },
  },
  inih: { project: { type: 'meson' } },
  lua: {},
};

const PROGRAM = {
  'main.cpp': `#include <gnu/libc-version.h>
#include <ini.h>
#include <lua.hpp>
#include <lzma.h>
#include <spdlog/spdlog.h>
int take(void *, const char *, const char *, const char *) { return 1; }
int main() {
  spdlog::set_pattern("%v");
  try {
    (void)fmt::format(fmt::runtime("{"));
  } catch (const fmt::format_error &) {
    spdlog::info("{} {} {} {}.{} {}", lzma_version_string(), ini_parse_string("a=1", take, nullptr), !!luaL_newstate(),
                 __GLIBC__, __GLIBC_MINOR__, gnu_get_libc_version());
  }
}`,
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.24)
project(program CXX)
include(needy.cmake)
find_package(spdlog REQUIRED)
add_executable(main main.cpp)
target_link_libraries(main spdlog::spdlog needy::xz needy::inih needy::lua)`,
};

const USES_ZLIB = {
  'src/CMakeLists.txt': `cmake_minimum_required(VERSION 3.15)
project(report CXX)
add_executable(report report.cpp)
find_package(ZLIB)
if(ZLIB_FOUND)
  target_link_libraries(report ZLIB::ZLIB)
  target_compile_definitions(report PRIVATE WITH_ZLIB)
endif()
install(TARGETS report)`,
  // libstdc++'s shared_ptr uses a header of newer C libraries if it finds one.
  'src/report.cpp': `#include <cstdio>
#include <memory>
#ifdef WITH_ZLIB
#include <zlib.h>
#else
#define zlibVersion() "without zlib"
#endif
int main() { std::printf("%d.%d %s", __GLIBC__, *std::make_shared<int>(__GLIBC_MINOR__), zlibVersion()); }`,
};

const CASES = [
  ['gcc', '--toolchain gcc --tool cmake ninja meson'],
  ['zig', '--toolchain zig --tool cmake ninja meson'],
];

describe.each(CASES)('a team that pins %s', (toolchain, pins) => {
  const tools = [toolchain, 'cmake', 'ninja', 'meson'];
  const all = (outcome, names = [...tools, ...Object.keys(COMPILED)]) =>
    Object.fromEntries(names.map((name) => [name, outcome]));
  let machine, files, roots;

  /** A fresh clone of the project, on a machine that has never seen Needy. */
  const cloneIn = (root, home) =>
    new FolderInRoot(root, machine.path(home), machine.path('team'), 'src/clone').write({
      ...files,
      '.needyconfig': { 'build-caches': [{ path: '/team', 'read-only': true }] },
    });

  beforeAll(async () => {
    machine = new Machine();
    roots = { newer: debianRoot('trixie', ['g++', 'make']), bare: debianRoot('bullseye', ['make']) };
    const archives = Object.entries(SOURCES).map(([name, source]) => [`${name}.tar`, upstream(source).content]);
    const libraries = Object.fromEntries(
      Object.entries(COMPILED).map(([name, keys]) => [
        name,
        { download: `./${name}.tar`, checksum: upstream(SOURCES[name]).checksum, ...keys },
      ]),
    );
    const ci = machine.folder('ci', {
      'needs.yaml': { 'strict-inputs': true, libraries },
      ...Object.fromEntries(archives),
    });
    await ci.ok(`add ${pins}`, CONDA_NETWORK);
    await ci.ok('generate cmake cmake-toolchain');
    const committed = ['needs.yaml', 'needs.lock', 'needy.cmake', 'needy-toolchain.cmake'];
    files = { ...Object.fromEntries([...archives, ...committed.map((name) => [name, ci.read(name)])]), ...PROGRAM };

    ci.write({ '.needyconfig': { 'build-caches': machine.path('team') } });
    const published = await ci.ok('satisfy --publish --json', CONDA_NETWORK);
    expect(outcomesOf(published)).toEqual(all('built'));
    expect(warningsOf(published)).toEqual([]);
    ci.remove();
  }, 1_800_000);

  afterAll(() => machine.dispose());

  test.each([
    ['another GCC and a newer glibc', 'newer', 'g++ -dumpversion', '2.41'],
    [
      'no compiler and an older glibc',
      'bare',
      '! command -v cc gcc clang ld as ar && ! [ -e /usr/include/stdio.h ]',
      '2.31',
    ],
  ])('restores every library on a system with %s, and builds a program there', async (_, kind, check, glibc) => {
    const clone = cloneIn(roots[kind], kind);
    await clone.sh(check);
    expect(await clone.satisfy()).toEqual(all('restored'));

    const expected = `5.8.1 0 true 2.17 ${glibc}`;
    await clone.sh(
      'needy run -- cmake -B build -G Ninja --toolchain needy-toolchain.cmake; needy run -- cmake --build build',
    );
    expect(await clone.sh('build/main')).toBe(expected);
    await clone.sh('needy run -- c++ main.cpp $(needy cflags --all) $(needy ldflags --libs) -o plain');
    expect(await clone.sh('needy run -- ./plain')).toBe(expected);
    expect(await clone.satisfy()).toEqual(all('up-to-date'));

    await clone.ok('deploy shipped build/main');
    clone.remove('needs');
    expect(await clone.sh('shipped/bin/main')).toBe(expected);
  });

  test("uses a library of the machine only if that is declared, and never the machine's C library", async () => {
    const needs = load(files['needs.yaml']);
    const checkoutWith = (keys) =>
      machine.folder('system', {
        ...files,
        ...USES_ZLIB,
        'needs.yaml': { ...needs, libraries: { ...needs.libraries, lib: { directory: 'src', ...keys } } },
      });
    const without = checkoutWith({});
    await without.satisfy('lib');
    expect(await without.sh(without.installed('lib', 'bin/report'))).toBe('2.17 without zlib');

    const declared = checkoutWith({ 'system-dependencies': ['zlib'] });
    await declared.satisfy('lib');
    const version = await declared.sh('pkg-config --modversion zlib');
    expect(await declared.sh(declared.installed('lib', 'bin/report'))).toBe(`2.17 ${version}`);
  });

  test('gets the same distributions, byte for byte, from a cold build on another release', async () => {
    const clone = cloneIn(roots.newer, 'cold');
    expect(await clone.satisfy(`--force-build ${Object.keys(COMPILED).join(' ')}`)).toEqual({
      ...all('restored', tools),
      ...all('built', Object.keys(COMPILED)),
    });
    const digestsIn = (cache) =>
      Object.keys(COMPILED).flatMap((name) =>
        machine
          .files(`${cache}/${name}`)
          .map((file) => `${name}/${file} ${checksumOf(fs.readFileSync(machine.path(cache, name, file)))}`),
      );
    expect(digestsIn('team')).toHaveLength(Object.keys(COMPILED).length);
    expect(digestsIn('cold/.cache/needy')).toEqual(digestsIn('team'));
  });
});
