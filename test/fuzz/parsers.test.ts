import fs from 'node:fs';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { hideDependencies, showDependencies } from '../../src/actions/compiler/dependency-file.ts';
import { parseArguments } from '../../src/actions/compiler/parse-arguments.ts';
import { PathTokens } from '../../src/actions/path-tokens.ts';
import { Uncacheable } from '../../src/actions/session.ts';
import { encodeHeader, END_OF_ARCHIVE, paddingAfter, TarReader } from '../../src/archive/packed-tar.ts';
import { BadArchive } from '../../src/archive/tree-writer.ts';
import { ObjectRejected } from '../../src/cache/rejection.ts';
import { readElfPaths } from '../../src/distribution/binaries/elf-paths.ts';
import { readMachOPaths } from '../../src/distribution/binaries/mach-o.ts';
import { hashInputs, parseReceipt, plainReceipt } from '../../src/distribution/receipt.ts';
import { parseIncludes } from '../../src/inspect/scan/parse-includes.ts';
import { parseDependencyFile } from '../../src/toolchain/compiler-output.ts';
import { newMachine } from '../helpers/sandbox.ts';

const SEEDED = { seed: 20261221, numRuns: 1500 };
const soup = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' }).map((parts) => parts.join(''));
const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 0x2f, 0x30, 0x37, 0x78, 0x7f, 0x80, 0xff)), {
  minLength: 1,
  maxLength: 8,
});

function mutated(bytes, changes, within = bytes.length) {
  const copy = Buffer.from(bytes);
  for (const [at, value] of changes) copy[at % within] = value;
  return copy;
}

/** Runs work, which may fail only with that kind of error. */
function failsOnlyWith(kind, work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof kind)) throw error;
  }
}

test('tar: any header is read back in any chunks, and a changed one is read or refused', () => {
  const name = fc.string({ unit: fc.constantFrom(...'a/ =\n1é文'), minLength: 1, maxLength: 300, size: 'max' });
  const read = (bytes, step) => {
    const headers = [];
    const reader = new TarReader((header) => void headers.push(header));
    for (let at = 0; at < bytes.length; at += step) reader.write(bytes.subarray(at, at + step));
    reader.end();
    return headers;
  };
  const header = fc.record(
    { name, linkname: name, mode: fc.nat(0o777), size: fc.nat(1500), type: fc.constantFrom('file', 'symlink') },
    { noNullPrototype: true },
  );
  fc.assert(
    fc.property(
      fc.array(header, { maxLength: 3 }),
      fc.integer({ min: 7, max: 3000 }),
      edits,
      (headers, step, changes) => {
        const bytes = Buffer.concat([
          ...headers.flatMap((each) => [encodeHeader(each), Buffer.alloc(each.size, 1), paddingAfter(each.size)]),
          END_OF_ARCHIVE,
        ]);
        expect(read(bytes, step)).toEqual(headers);
        failsOnlyWith(BadArchive, () => read(mutated(bytes, changes), step));
      },
    ),
    SEEDED,
  );
});

test('receipts: any value in any member is accepted under the right key only, or rejected with a reason', () => {
  const inputs = { name: 'lib' };
  const key = { namespace: 'lib', platform: 'linux', architecture: 'x86_64', hash: hashInputs(inputs) };
  const receipt = plainReceipt(key, inputs, 'a'.repeat(64));
  fc.assert(
    fc.property(
      fc.constantFrom(...Object.keys(receipt), 'other'),
      fc.jsonValue(),
      fc.boolean(),
      (member, value, isWhole) => {
        const bytes = Buffer.from(JSON.stringify(isWhole ? value : { ...receipt, [member]: value }));
        expect(failsOnlyWith(ObjectRejected, () => parseReceipt(bytes, key)) ?? receipt).toMatchObject({
          hash: key.hash,
          inputs,
          platform: 'linux',
        });
      },
    ),
    SEEDED,
  );
});

test('run paths: a damaged binary has only paths that lie within it', async () => {
  const folder = newMachine().folder('a', { 'a.c': 'int a;' });
  await folder.sh('cc -shared -nostdlib -Wl,-rpath,/some/where a.c -o a.so');
  const elf = fs.readFileSync(folder.path('a.so'));
  const machO = Buffer.concat([
    Buffer.from('cffaedfe', 'hex'),
    Buffer.alloc(16),
    Buffer.from('400000000000000000000000' + '1c000080200000000c0000002f61', 'hex'),
    Buffer.alloc(50),
  ]);
  const descriptor = fs.openSync(folder.path('scratch'), 'w+');
  onTestFinished(() => fs.closeSync(descriptor));
  const pathsIn = (bytes) => {
    fs.ftruncateSync(descriptor);
    fs.writeSync(descriptor, bytes, 0, bytes.length, 0);
    return [...readElfPaths(descriptor), ...readMachOPaths(descriptor)];
  };
  expect([elf, machO].map((bytes) => pathsIn(bytes)[0].value)).toEqual(['/some/where', '/a']);
  fc.assert(
    fc.property(fc.constantFrom(elf, machO), edits, fc.constantFrom(100, 900, Infinity), (bytes, changes, within) =>
      pathsIn(mutated(bytes, changes, Math.min(within, bytes.length))).every(
        ({ position = 0, room = 0 }) => room >= 0 && position + room <= bytes.length,
      ),
    ),
    SEEDED,
  );
});

test('compiler arguments: every word of a call that is understood is accounted for', () => {
  const word = fc.constantFrom(
    ...'-c -c -c -c a.c a.c b.cpp -o -oa.o -x c none -I -Ia -MD -MF -MT -MP -D -DA= -include -Wall -O2 -Wp,-MD,a.d - @self @absent -fx=/a --what'.split(
      ' ',
    ),
    '',
  );
  let understood = 0;
  fc.assert(
    fc.property(fc.array(word, { minLength: 2, maxLength: 5 }), (args) => {
      const compile = failsOnlyWith(Uncacheable, () =>
        parseArguments(args, (name) => (name === 'self' ? Buffer.from('@self @self') : undefined)),
      );
      if (!compile) return;
      understood++;
      expect([compile.source, ...compile.options.flatMap(({ words }) => words)].sort()).toEqual(args.toSorted());
    }),
    { ...SEEDED, numRuns: 10_000 },
  );
  expect(understood).toBeGreaterThan(100);
});

test('dependency files: any names survive escaping, a move to another checkout, and wrapping', () => {
  const name = fc.string({ unit: fc.constantFrom(...'abc #$é'), minLength: 1, maxLength: 50, size: 'max' });
  const escape = (text) => text.replace(/[ #]/g, '\\$&').replaceAll('$', '$$$$');
  fc.assert(
    fc.property(fc.array(name, { minLength: 1 }), name, fc.constantFrom('gcc', 'clang'), (names, folder, family) => {
      const text = Buffer.from(`a.o: ${names.map((each) => escape(`/one/${each}`)).join(' \\\n ')}\n`);
      const moved = showDependencies(
        hideDependencies(text, new PathTokens(['/one'])),
        new PathTokens([`/${folder}`]),
        family,
      );
      expect(parseDependencyFile(moved.toString())).toEqual(names.map((each) => `/${folder}/${each}`));
    }),
    SEEDED,
  );
});

test('includes: the native scanner finds what the preprocessor does, among comments and literals', async () => {
  const noise = [
    '/* a\n#include <no.h>\n*/',
    '// #include <no.h>\\\n#include <no.h>\n',
    '"/*" ',
    "'\"' ",
    "1'000 ",
    'R"(\n#include <no.h>\n)" ',
    '\n#if 0\n#include <no.h>\n#endif\n',
    '\n',
    ' ',
  ];
  const texts = fc.sample(soup(...noise, '\n#include <a.h>\n', '\n # /* */ include "b.h"\n'), {
    ...SEEDED,
    numRuns: 100,
  });
  const folder = newMachine().folder(
    'a',
    Object.fromEntries(texts.map((text, index) => [`${1000 + index}.cpp`, `${text}\n`])),
  );
  const rules = (await folder.sh('c++ -std=c++17 -w -nostdinc -I. -M -MG *.cpp')).split('\n');
  const found = texts.map((text) => [...new Set(parseIncludes(text).includes.map(({ header }) => header))]);
  expect(found).toEqual(rules.map((rule) => [...new Set(parseDependencyFile(rule).slice(1))]));
  fc.assert(
    fc.property(
      soup('#', 'if', 'el', 'endif', 'include', '<', '>', '"', "'", '/', '*', 'R"', '(', ')', '\\', '\n', '0'),
      (text) => parseIncludes(text).includes.every(({ header }) => header !== ''),
    ),
    SEEDED,
  );
});
