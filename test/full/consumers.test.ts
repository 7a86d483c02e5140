import { expect, onTestFinished, test } from 'vitest';
import { BASE, BUILD_SYSTEMS, MAIN, TWO_COMPILED } from '../helpers/fixtures.ts';
import { describeFull } from '../helpers/full.ts';
import { INSTALL, newMachine, REPOSITORY, scripted, SOURCE, until } from '../helpers/sandbox.ts';

describeFull('as a user of other tools', () => {
  test.each([
    ['Make', 'make -s >&2; build/orbit-times'],
    ['CMake', '{ cmake -B build/cmake -G Ninja; cmake --build build/cmake; } >&2; build/cmake/orbit-times'],
    ['Meson', '{ needy run -- meson setup build/meson; meson compile -C build/meson; } >&2; build/meson/orbit-times'],
  ])('the example builds with %s', async (_, script) => {
    const project = newMachine().folder('a');
    await project.sh(`cp -R ${REPOSITORY}/examples ${REPOSITORY}/needs.yaml .; rm -rf examples/program/build`);
    expect(await project.sh(`cd examples/program; ${script}`)).toContain('Geostationary');
  });

  test("CMake's compiler and cross toolchain reach the libraries", async () => {
    const project = newMachine().project('a', TWO_COMPILED, {
      ...BASE,
      ...BUILD_SYSTEMS.cmake,
      ...MAIN,
      'arm.cmake':
        'set(CMAKE_SYSTEM_NAME Linux)\nset(CMAKE_SYSTEM_PROCESSOR aarch64)\nset(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)\nset(CMAKE_FIND_ROOT_PATH /usr/aarch64-linux-gnu)\nset(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)',
      'CMakeLists.txt':
        'cmake_minimum_required(VERSION 3.15)\nproject(app C)\ninclude(needs/needy.cmake)\nfind_library(BASE base REQUIRED)\nadd_executable(app main.c)\ntarget_link_libraries(app needy::lib)',
    });
    await project.sh('needy generate cmake; cmake -B clang -DCMAKE_C_COMPILER=clang');
    // The folder has installations of its own, under the keys that Clang gives.
    expect(project.has(project.installed('base'))).toBe(false);
    expect(await project.satisfy('', { CC: 'clang', CXX: 'clang++' })).toEqual({ base: 'restored', lib: 'restored' });
    expect(
      await project.sh(
        '{ cmake -B arm --toolchain arm.cmake; cmake --build arm; } >&2; qemu-aarch64 -L /usr/aarch64-linux-gnu arm/app',
      ),
    ).toBe('42');
    expect(await project.satisfy('-t linux:aarch64')).toEqual({ base: 'up-to-date', lib: 'up-to-date' });
  });

  test('Graphviz reads a graph whose tag has a quote in it', async () => {
    const machine = newMachine();
    const repository = await machine.repository('upstream', SOURCE);
    await repository.sh(`git tag 'a"b'`);
    const project = machine.project('a', { 'c++': { repository: repository.real, commit: 'a"b' } });
    expect(await project.sh('needy graph --format dot | dot -Tsvg')).toContain('c++ a&quot;b');
  });

  test('scan takes include paths from pkg-config', async () => {
    const machine = newMachine();
    machine.write({ 'sdk/x.h': '', 'sdk/x.pc': 'Name: x\nDescription: x\nVersion: 1\nCflags: -I${pcfiledir}\n' });
    const project = machine.project('a', 'scan: { pkg-config: x }', { 'main.c': '#include <x.h>' });
    expect((await project.json('scan', { PKG_CONFIG_PATH: machine.path('sdk') })).missing).toEqual([]);
  });

  test.each([
    ['bash --norc -i', 'source <(needy completion bash)'],
    ['zsh -f -i', 'source <(needy completion zsh)'],
    ['fish --no-config -i', 'needy completion fish | source'],
  ])('%s completes a command, an option and a library', async (shell, setup) => {
    const project = newMachine().project('a', { zebra: scripted(INSTALL) }, SOURCE);
    const terminal = project.start(['script', '-qec', shell, '/dev/null'], { TERM: 'xterm' });
    onTestFinished(() => void terminal.child.kill());
    terminal.child.stdin.write(`${setup}; touch ready\n`);
    await until(() => project.has('ready'));
    terminal.child.stdin.write('needy buil\t--js\tze\t> answer; touch done\n');
    await until(() => project.has('done'));
    expect(JSON.parse(project.read('answer')).path).toBe(project.installed('zebra'));
  });
});
