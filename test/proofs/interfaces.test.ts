import { expect, test } from 'vitest';
import { fromUpstream } from '../helpers/full.ts';
import { newMachine } from '../helpers/sandbox.ts';

/** Optimising changes no interface, and would triple the time. */
const QUICK_RELEASE = { CMAKE_CXX_FLAGS_RELEASE: '-DNDEBUG' };

function consumer(link, ...settings) {
  return `cmake_minimum_required(VERSION 3.15)
project(consumer C CXX)
${settings.join('\n')}
include(needs/needy.cmake)
add_executable(main main.cpp)
target_link_libraries(main ${link})`;
}

// From C++17 on, absl::string_view is std::string_view. Before that it is a class of Abseil's own, so a function that
// takes one has another symbol.
test("a C++20 program links Abseil only if the standard reaches Abseil's build", async () => {
  const onlyStrings = [
    "printf 'add_subdirectory(%s)\\n' base memory meta numeric strings > absl/CMakeLists.txt",
    "sed -i '/^absl_cc_test/,$d' absl/strings/CMakeLists.txt",
  ];
  const abseil = fromUpstream('abseil', { 'post-clean': onlyStrings, 'cmake-options': QUICK_RELEASE });
  const profiles = { new: { 'cxx-standard': 20 } };
  const project = newMachine().folder('a', {
    'needs.yaml': { profiles, libraries: { abseil } },
    'CMakeLists.txt': consumer('needy::abseil', 'set(CMAKE_CXX_STANDARD 20)'),
    'main.cpp': `#include <absl/strings/escaping.h>
#include <cstdio>
int main() { std::puts(absl::BytesToHexString(absl::string_view("B")).c_str()); }`,
  });
  // Clang's own default is below C++17 until version 16, and is made so here for every version.
  const environment = { CC: 'clang', CXX: 'clang++ -std=gnu++14' };
  const link = (profile) =>
    `$CXX -std=c++20 $(needy cflags --all --profile ${profile}) main.cpp $(needy ldflags --libs abseil::absl_strings --profile ${profile})`;

  await project.satisfy('--profile new --profile release', environment);
  expect(await project.sh(`${link('new')}; ./a.out`, environment)).toBe('42');
  const mismatch = await project.start(['sh', '-ec', link('release')], environment);
  expect(mismatch.stderr).toMatch(/undefined reference to .absl::.*BytesToHexString.*std::basic_string_view/);

  const byCMake = 'needy generate cmake; cmake -B build -DCMAKE_BUILD_TYPE=Release >&2; cmake --build build >&2';
  expect(await project.sh(`${byCMake}; build/main`, environment)).toBe('42');
});

// Protobuf's headers check an index unless NDEBUG is defined. They also declare RepeatedField<int> as an extern
// template, so a program that is not optimised calls the library's copy of that code, with the library's NDEBUG.
test("a CMake Debug folder gets a Protobuf whose assertions match those of Protobuf's headers", async () => {
  const onlyLite = [
    "sed -i '/cmake.libprotobuf.cmake/d' CMakeLists.txt",
    "sed -i 's/libprotobuf-lite libprotobuf\\b/libprotobuf-lite/; /^install.FILES/s| [^ ]*/protobuf.pc||' cmake/install.cmake",
  ];
  const options = { protobuf_BUILD_TESTS: false, protobuf_BUILD_PROTOC_BINARIES: false, protobuf_WITH_ZLIB: false };
  const protobuf = fromUpstream('protobuf', {
    'post-clean': onlyLite,
    'cmake-options': { ...options, ...QUICK_RELEASE },
  });
  const project = newMachine().folder('a', {
    'needs.yaml': { libraries: { protobuf } },
    'CMakeLists.txt': consumer('needy::protobuf'),
    'main.cpp': `#include <google/protobuf/repeated_field.h>
#include <cstdio>
int main(int count, char**) {
  google::protobuf::RepeatedField<int> field;
  field.Add(42);
  field.Add(7);
  field.RemoveLast();
  std::printf("%d\\n", field.Get(count - 1));
}`,
  });
  await project.ok('generate cmake');
  const build = (folder, more = '') =>
    project.sh(`cmake -B ${folder} -DCMAKE_BUILD_TYPE=Debug ${more} >&2; cmake --build ${folder} >&2; ${folder}/main`);

  expect(await build('debug')).toBe('42');
  expect((await project.start(['debug/main', 'past the end'])).stderr).toContain(
    'CHECK failed: (index) < (current_size_)',
  );

  expect(await build('mixed', '-DNEEDY_PROFILE=release')).toBe('42');
  expect(await project.start(['mixed/main', 'past the end'])).toMatchObject({ status: 0, stdout: '7\n' });
});
