import { expect, test } from 'vitest';
import { isInRange, newestFirst, spellVersion, versionInTag } from '../../src/needs/catalogue/versions.ts';

test.each([
  ['curl-{version:_}', '8.5.0', 'curl-8_5_0'],
  ['VER-{version:-}', '2.13.2', 'VER-2-13-2'],
  ['lcms{version}', '2.16', 'lcms2.16'],
  ['pcre2-{version}', '10.46', 'pcre2-10.46'],
  ['{version}', '20240116.2', '20240116.2'],
  ['{version:-}', '2024.07.02', '2024-07-02'],
  ['OpenSSL_{version:_}', '1.1.1w', 'OpenSSL_1_1_1w'],
  ['release-{version}-stable', '2.1.12', 'release-2.1.12-stable'],
  ['REL_{major}_{minor}', '15.18', 'REL_15_18'],
])('%s spells %s as %s, and reads it back', (pattern, version, tag) => {
  expect([spellVersion(pattern, version), versionInTag(pattern, tag)]).toEqual([tag, version]);
});

test.each(['v1.2.3-rc1', 'v1.2.3beta', 'other-v1.2.3', 'v'])('%s is no release of the form v{version}', (tag) => {
  expect(versionInTag('v{version}', tag)).toBeUndefined();
});

test.each([
  ['2024.07.02', '^2024.07.02', true],
  ['2024.07.02', '2024.07.02', true],
  ['20240722.0', '>=20230125', true],
  ['1.1.1w', '^1.1', true],
  ['1.1.1w', '1.1.1v', false],
  ['76.1', '76', true],
  ['10.1.1', '^11', false],
])('%s in %s is %s', (version, range, expected) => {
  expect(isInRange(version, range)).toBe(expected);
});

test('versions sort by their numbers', () => {
  expect(newestFirst(['1.9.0', '1.10.0', '1.10.0a', '1.2'])).toEqual(['1.10.0a', '1.10.0', '1.9.0', '1.2']);
});
