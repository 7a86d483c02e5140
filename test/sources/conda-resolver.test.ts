import { expect, test } from 'vitest';
import { compareVersions } from '../../src/sources/conda/compare-versions.ts';
import { parseSpec } from '../../src/sources/conda/parse-spec.ts';
import { solve } from '../../src/sources/conda/solve.ts';
import { splitIndex } from '../../src/sources/conda/split-index.ts';

test('versions have the order that conda gives them', () => {
  const ordered = [
    '0.9',
    '1.0.dev1',
    '1.0.a1',
    '1.0.rc1',
    '1.0',
    '1.0.1',
    '1.0.post1',
    '1.2',
    '1.10',
    '2026c',
    '1!0.1',
  ];
  expect(ordered.toReversed().sort(compareVersions)).toEqual(ordered);
  expect(compareVersions('1.1', '1.1.0')).toBe(0);
});

test.each([
  ['a', ['1.2', '1.2.3', '1.20', '2.0rc1', '2.0']],
  ['a=1.2', ['1.2', '1.2.3']],
  ['a 1.2', ['1.2']],
  ['a ==1.2', ['1.2']],
  ['a 1.2.*', ['1.2', '1.2.3']],
  ['a >=1.2.1, <2.0a0', ['1.2.3', '1.20']],
  ['a 1.2|>1.20', ['1.2', '2.0rc1', '2.0']],
  ['a !=1.2.*', ['1.20', '2.0rc1', '2.0']],
  ['a ~=1.2.1', ['1.2.3']],
  ['a=1.2=h1_0', ['1.2']],
  ['a 2.* *_0', ['2.0rc1', '2.0']],
  ['a * *_1', []],
])('the spec %s matches %j', (text, expected) => {
  const versions = ['1.2', '1.2.3', '1.20', '2.0rc1', '2.0'];
  expect(versions.filter((version) => parseSpec(text).matches({ version, build: 'h1_0' }))).toEqual(expected);
});

function resolve(specs, packages) {
  const records = Object.entries(packages).map(([label, more]) => {
    const [name, version] = label.split(' ');
    return { name, version, build: '0', url: label, ...more };
  });
  const question = { specs, subdir: 'linux-64', system: { __glibc: '2.17' }, channel: '' };
  return solve(question, (name) => records.filter((each) => each.name === name)).map(({ url }) => url);
}

test('an earlier choice is taken back when a later package cannot live with it', () => {
  const packages = {
    'a 2': { depends: ['c >=2'] },
    'a 1': { depends: ['c'] },
    'b 1': { depends: ['d'] },
    'c 2': {},
    'c 1': {},
    'd 1': { constrains: ['c <2', 'unused 1'] },
  };
  expect(resolve(['a', 'b'], packages)).toEqual(['a 1', 'b 1', 'c 1', 'd 1']);
  expect(() => resolve(['a=2', 'b'], packages)).toThrow('the channel cannot supply a=2, b');
});

test('a build for a newer system, or one that the channel marks, is passed over', () => {
  const packages = {
    'a 4': { depends: ['__glibc >=2.28'] },
    'a 3': { constrains: ['__glibc >=2.28'] },
    'a 2': { track_features: 'special' },
    'a 1': { depends: ['__glibc >=2.17'], constrains: ['__cuda >=12'] },
  };
  expect(resolve(['a'], packages)).toEqual(['a 1']);
});

test('an index is cut into its records, whatever their texts hold', async () => {
  const record = { name: 'a-b', license: 'a "}" \\', nested: { deep: {} } };
  const text = JSON.stringify({
    info: { x: {} },
    packages: { 'a-b-1.0-h_0.tar.bz2': record },
    removed: ['c-1-0.conda'],
  });
  const records = await splitIndex([Buffer.from(text.slice(0, 30)), Buffer.from(text.slice(30))]);
  expect([...records].map(([name, [{ json }]]) => [name, JSON.parse(json.toString())])).toEqual([['a-b', record]]);
  await expect(splitIndex([Buffer.from(text.slice(0, -1))])).rejects.toThrow('cut short');
});
