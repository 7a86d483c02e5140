import { expect } from 'vitest';
import { AS_RUN_PATHS, COMPILERS, fromUpstream } from './full.ts';
import { newMachine, outcomesOf, warningsOf } from './sandbox.ts';

// With an argument, the program hands spdlog a buffer that is too small for a logger, and asks for its level. The read is
// in spdlog's own compiled code, so only a library that was built with AddressSanitizer reports it.
const PROGRAM = `#include <spdlog/spdlog.h>
int main(int count, char**) {
  if (count > 1) return reinterpret_cast<spdlog::logger*>(new int[sizeof(spdlog::logger) / 64])->flush_level();
  spdlog::set_pattern("%v");
  spdlog::info(fmt::format("{}", 42));
}`;

/** Builds spdlog on fmt in a profile, and checks a program that is built with the flags that Needy prints. */
export async function expectSpdlogWorks({ compiler, linkage, base, isSanitized }) {
  const libraries = {
    fmt: fromUpstream('fmtlib', { 'cmake-options': { FMT_TEST: false, FMT_DOC: false } }),
    spdlog: fromUpstream(
      'spdlog',
      { 'cmake-options': { SPDLOG_FMT_EXTERNAL: true, SPDLOG_BUILD_EXAMPLE: false } },
      { dependencies: 'fmt' },
    ),
  };
  const profiles = { chosen: { extends: base, linkage, ...(isSanitized && { flags: '-fsanitize=address' }) } };
  const machine = newMachine();
  Object.assign(machine.environment, COMPILERS[compiler], { NEEDY_PROFILE: 'chosen' });
  const project = machine.folder('a', { 'needs.yaml': { profiles, libraries }, 'main.cpp': PROGRAM });

  const result = await project.ok('satisfy --json');
  expect([outcomesOf(result), warningsOf(result)]).toEqual([{ fmt: 'built', spdlog: 'built' }, []]);
  const build = `$CXX $(needy cflags --all) main.cpp $(needy ldflags --libs) $(needy ldflags | ${AS_RUN_PATHS}) -o main`;
  expect(await project.sh(`${build}; ./main`)).toBe('42');

  const loaded = [...(await project.sh('ldd main')).matchAll(/lib(spdlog|fmt)d?\.so\S* => (\S+)/g)];
  expect(loaded.map(([, name, file]) => [name, file.startsWith(project.path('needs'))])).toEqual(
    linkage === 'shared' ? ['spdlog', 'fmt'].map((name) => [name, true]) : [],
  );
  if (!isSanitized) return;
  const { stderr } = await project.start(['./main', 'overflow']);
  expect(stderr).toMatch(/AddressSanitizer: heap-buffer-overflow[^]*#[01] .* in spdlog::logger::flush_level/);
}
