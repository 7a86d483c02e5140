import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NeedyError } from '../../src/base/errors.ts';
import { readCmake } from '../../src/declare/import/cmake/read-cmake.ts';
import { readConanPython } from '../../src/declare/import/conan/read-conan-python.ts';
import { conditionFor, PLATFORMS } from '../../src/declare/import/platforms.ts';
import { renderTemplate } from '../../src/needs/render-template.ts';
import { newMachine } from '../helpers/sandbox.ts';

const SEEDED = { seed: 20261224, numRuns: 1000 };
const words = (text) => fc.array(fc.constantFrom(...text.split(' ')), { maxLength: 7 }).map((all) => all.join(' '));

const cmakeCommand = fc
  .tuple(
    fc.constantFrom(
      ...'set unset option list string include add_subdirectory project cmake_parse_arguments f'.split(' '),
      ...'FetchContent_Declare FetchContent_MakeAvailable CPMAddPackage CPMDeclarePackage find_package'.split(' '),
      ...'if foreach function macro while get_filename_component'.split(' '),
    ),
    words(
      'f a ${a} "" "${a};" ${${a}} ${ . ON NOT AND (a) DEFINED MATCHES [ IN LISTS CACHE PARENT_SCOPE APPEND GET REPLACE ' +
        'NAME URL URI GIT_REPOSITORY OPTIONS PATCHES SOURCE_DIR gh:a/b@1 CMAKE_CURRENT_SOURCE_DIR CMAKE_CURRENT_LIST_DIR',
    ),
  )
  .map(([name, args]) =>
    /^(if|foreach|function|macro|while)$/.test(name)
      ? `${name}(${args})\nf(a)\nset(a b)\nend${name}()`
      : `${name}(${args})`,
  );

const pythonLine = fc
  .tuple(
    fc.constantFrom(
      '#',
      'x = #',
      'self.requires(#)',
      'if #: x = 1',
      'for # in #: self.requires(x)',
      'self.options[#].a = 1',
      'return #',
    ),
    words(
      'x self . options requires requirements() "a/1" f"{x}" f"{(}" "%s" % + , = not in if else or (x,) [x] [] {x:x} {} .format(x) .get() 1 None',
    ),
  )
  .map(([form, expression]) => `    ${form.replaceAll('#', expression)}`);

test.each([
  ['CMakeLists.txt', readCmake, '', cmakeCommand],
  ['conanfile.py', readConanPython, 'class A(ConanFile):\n  def requirements(self):\n    x = "a/1"\n', pythonLine],
])('any %s is read, or refused with its line', (name, read, start, line) => {
  const folder = newMachine().folder('app');
  const importing = { context: { environment: {} }, root: folder.real, label: () => name, lose() {}, assume() {} };
  let readable = 0;
  fc.assert(
    fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
      folder.write({ [name]: start + lines.join('\n') });
      try {
        const manifest = read(folder.path(name), importing);
        manifest.read(PLATFORMS[0]);
        manifest.finish();
        readable++;
      } catch (error) {
        if (!(error instanceof NeedyError)) throw error;
        expect(error.message).toMatch(new RegExp(`^${name}:\\d+: `));
      }
    }),
    SEEDED,
  );
  expect(readable).toBeGreaterThan(SEEDED.numRuns / 2);
});

test('the condition that is written for some platforms holds on those and no others', () => {
  const architectures = { x64: 'x86_64', arm64: 'aarch64', x86: 'i386', arm: 'armv7', wasm32: 'wasm32' };
  const bySystem = fc.subarray([...new Set(PLATFORMS.map(({ system }) => system))], { minLength: 1 });
  const platformSets = fc.oneof(
    fc.subarray([...PLATFORMS], { minLength: 1 }),
    bySystem.map((systems) => PLATFORMS.filter(({ system }) => systems.includes(system))),
  );
  const all = PLATFORMS.map(({ system, processor }) => [system, architectures[processor]]);
  fc.assert(
    fc.property(platformSets, (chosen) => {
      const template = `{% for os, architecture in all %}{{ 1 if ${conditionFor(chosen) ?? 'true'} else 0 }}{% endfor %}`;
      expect(renderTemplate(template, '', { all })).toBe(
        PLATFORMS.map((each) => Number(chosen.includes(each))).join(''),
      );
    }),
    { ...SEEDED, numRuns: 200 },
  );
});
