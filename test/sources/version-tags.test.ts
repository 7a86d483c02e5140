import { expect, test } from 'vitest';
import { newestIn, projectNames, releasesAmong, versionOfTag } from '../../src/sources/version-tags.ts';

test.each([
  [['v1.2', 'v1.10', 'v1.9.9', 'v2.0.0'], '^1.2', 'v1.10'],
  [['name-1.2.3', 'name-1.3.0', 'other-1.9.0'], '^1', 'name-1.3.0'],
  [['release_1_2_3', 'release_1_2_10'], '~1.2', 'release_1_2_10'],
  [['1.0.0', '1.1.0-rc1', 'v1.7.0beta89'], '*', '1.0.0'],
  [['1.0.0', '1.1.0-rc2', '1.1.0-rc10'], '^1.1.0-0', '1.1.0-rc10'],
  [['release-2.1.12-stable', 'release-2.2.1-alpha'], '*', 'release-2.1.12-stable'],
  [['jpeg-10', 'jpeg-9f', '3.2.0'], '*', '3.2.0'],
  [['R_2_8_3', 'R_2_7_0'], '*', 'R_2_8_3'],
  [['2024-07-02', '2023-11-01'], '*', '2024-07-02'],
  [['name_1_1_1v', 'name_1_1_1w', 'name_1_1_1'], '1.1', 'name_1_1_1w'],
  [['1.2.3.9', '1.2.3.10'], '1.2.3', '1.2.3.10'],
  [['r58', 'r9'], '*', 'r58'],
  [['latest', 'v2.0.0'], '^1', undefined],
])('of %j, %s picks %s', (tags, range, expected) => {
  expect(newestIn(releasesAmong(tags, ['name']), range)?.tag).toBe(expected);
});

test('a digit in the name is no part of the version', () => {
  expect(versionOfTag('pcre2_10_47', projectNames('pcre', 'https://example.com/pcre2.git'))).toBe('10.47.0');
});

// Each row has a repository's name, some of its tags, a range, and the tag that the range should pick.
test.each([
  ['json-c', 'json-c-0.16-20220414 json-c-0.17-20230812 json-c-0.18-20240915', '^0.17', 'json-c-0.17-20230812'],
  ['c-ares', 'cares-1_19_0 cares-1_19_1 curl-7_19_0 v1.30.0', '~1.19', 'cares-1_19_1'],
  ['c-ares', 'cares-1_19_1 curl-7_19_0 v1.30.0', '*', 'v1.30.0'],
  ['c-ares', 'cares-1_19_1 curl-7_19_0 v1.30.0', '^7', undefined],
  ['openssl', 'OpenSSL_1_1_1w OpenSSL-fips-2_0_16 openssl-3.0.13', '<3', 'OpenSSL_1_1_1w'],
  ['openssl', 'OpenSSL_1_0_2u OpenSSL_1_0_2za openssl-3.0.13', '~1.0', 'OpenSSL_1_0_2za'],
  ['mbedtls', 'polarssl-1.2.19 mbedtls-1.3.10 mbedtls-2.28.0 v3.6.0', '~1.2', 'polarssl-1.2.19'],
  ['FFmpeg', 'v0.6.1 n6.1.1 n6.2-dev', '*', 'n6.1.1'],
  ['libxml2', 'LIBXML_2_5_1 LIBXML2_2_6_0 v2.12.0', '~2.5', 'LIBXML_2_5_1'],
  ['lcms2', 'lcms2-2.7 lcms2.16', '^2', 'lcms2.16'],
  ['sdl2', 'sdl-2_0_1 release-2.30.0 prerelease-2.31.2', '~2.0', 'sdl-2_0_1'],
  ['SDL', 'release-2.30.0 prerelease-2.31.2 preview-3.1.3', '*', 'release-2.30.0'],
  ['re2', 'release-1.2 v1.1', '*', 'release-1.2'],
  ['hdf5', 'hdf5-1_10_0 hdf5-1_10_0-patch1 hdf5_1.14.4.3', '~1.10', 'hdf5-1_10_0-patch1'],
  ['gcc', 'releases/gcc-13.2.0 basepoints/gcc-14 misc/gcc-15.1.0', '*', 'releases/gcc-13.2.0'],
  ['openldap', 'OPENLDAP_REL_ENG_2_6_6 LMDB_0.9.31', '*', 'OPENLDAP_REL_ENG_2_6_6'],
  ['nettle', 'nettle_3.9_release_20230514 nettle_3.9.1_release_20230601', '^3', 'nettle_3.9.1_release_20230601'],
  ['postgres', 'REL9_6_24 REL_16_1 REL_17_BETA1', '*', 'REL_16_1'],
  ['freetype', 'VER-2-13-2 VER-2-9-1', '^2', 'VER-2-13-2'],
  ['icu', 'release-74-2 release-75-rc release-78.1', '^74', 'release-74-2'],
  ['openssh-portable', 'V_9_5_P1 V_9_6_P1', '^9', 'V_9_6_P1'],
  ['llvm-project', 'llvmorg-17.0.6 llvmorg-18-init llvmorg-18.1.0-rc1', '*', 'llvmorg-17.0.6'],
  ['yaml-cpp', 'release-0.5.3 yaml-cpp-0.7.0 0.8.0', '^0.7', 'yaml-cpp-0.7.0'],
  ['libsigc++', 'libsigc++-2.10.8 3.6.0', '^2', 'libsigc++-2.10.8'],
  ['nightly', 'v1.2.0 v1.3.0-20240101', '^1', 'v1.2.0'],
  ['parts', 'v1.0.0 v1.1.0 python-0.9.0 python-2.0.0', '^0.9 || ^2', undefined],
])('in %s, of %s, %s picks %s', (name, tags, range, expected) => {
  const releases = releasesAmong(tags.split(' '), projectNames('lib', `https://example.com/${name}.git`));
  expect(newestIn(releases, range)?.tag).toBe(expected);
});
