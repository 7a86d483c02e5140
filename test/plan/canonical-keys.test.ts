import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalJson } from '../../src/base/canonical-json.ts';
import { hashInputs } from '../../src/distribution/receipt.ts';
import { portableText } from '../../src/plan/portable.ts';
import { checksumOf } from '../helpers/sandbox.ts';

const SEEDED = { seed: 20261221, numRuns: 500 };
const value = fc.jsonValue({ maxDepth: 3 }).map((any) => JSON.parse(JSON.stringify(any)));

function reordered(any) {
  if (Array.isArray(any)) return any.map(reordered);
  if (any === null || typeof any !== 'object') return any;
  return Object.fromEntries(
    Object.entries(any)
      .reverse()
      .map(([name, member]) => [name, reordered(member)]),
  );
}

test('the order of members never changes a hash', () => {
  fc.assert(
    fc.property(value, (any) => hashInputs({ any }) === hashInputs({ any: reordered(any) })),
    SEEDED,
  );
});

test('canonical JSON loses nothing, so different inputs hash different text', () => {
  fc.assert(
    fc.property(value, (any) => isDeepStrictEqual(JSON.parse(canonicalJson(any)), any)),
    SEEDED,
  );
});

test('a hash is the SHA-256 of sorted, compact JSON', () => {
  expect(hashInputs({ b: ['é', 1], a: { d: null, c: undefined } })).toBe(checksumOf('{"a":{"d":null},"b":["é",1]}'));
});

test('a path in a command reads the same in any checkout', () => {
  const root = fc
    .array(fc.stringMatching(/^[a-z][\w .+$(é-]{0,8}$/), { minLength: 1, maxLength: 4 })
    .map((parts) => `/${parts.join('/')}`);
  const before = fc.constantFrom('', 'cp ', '-I', '--with-x=', '"', 'a:', '-Wl,-rpath,');
  const after = fc.constantFrom('', '/x.h', '/needs/a/build', '" b', ':/b');
  const property = fc.property(root, before, after, (folder, head, tail) => {
    expect(portableText(head + folder + tail, { root: folder, workspace: `${folder}/needs` })).toBe(
      `${head}{needs_file_directory}${tail}`,
    );
  });
  fc.assert(property, SEEDED);
});

test('a longer path that merely contains the checkout is left alone', () => {
  const text = '/usr/app/x /apple /app-2 $HOME/app';
  expect(portableText(text, { root: '/app', workspace: '/app/needs' })).toBe(text);
});
