import { expect, test } from 'vitest';
import { INSTALL, newMachine, scripted } from '../helpers/sandbox.ts';
import { backendScript, teammate, TWO_LIBRARIES } from '../helpers/team.ts';

const GCC = { CC: 'gcc', CXX: 'g++' };
const CLANG = { CC: 'clang', CXX: 'clang++' };

const cacheFindings = async (project) =>
  (await project.json('doctor')).findings.filter(({ text }) => text.includes('toolchains'));

test('explain and doctor name the toolchains for which alone a cache holds a library', async () => {
  const cache = newMachine().folder('team').real;
  const libraries = { ...TWO_LIBRARIES, headers: scripted(INSTALL, { 'header-only': true }) };
  const member = (environment, files) => teammate({ 'build-caches': [cache], libraries }, { environment, files });
  const ci = member(GCC);
  await ci.ok('prebuild');
  expect(await cacheFindings(ci)).toEqual([]);

  const laptop = member(CLANG);
  expect((await laptop.ok('explain lib')).stdout).toMatch(
    /only for other toolchains:\n {2}gcc \d.*\nThis machine builds it with clang \d.*\n.*needy add --toolchain gcc/,
  );
  expect(await cacheFindings(laptop)).toEqual([
    {
      subject: `cache ${cache}`,
      level: 'warning',
      text: expect.stringMatching(/^holds base, lib only for other toolchains: gcc \d.*this machine uses clang \d/),
      fix: expect.stringContaining('needy add --toolchain gcc'),
    },
  ]);
  expect(await laptop.json('explain headers')).toMatchObject({ action: 'restore', toolchains: null });

  // A pin would not bring a hit for another source, be it the library's own or a dependency's.
  const changed = { ...libraries, base: scripted([INSTALL, 'true']) };
  laptop.write({ 'needs.yaml': { 'build-caches': [cache], libraries: changed } });
  expect((await laptop.json('explain lib')).toolchains.others).toEqual([]);
  expect(await cacheFindings(laptop)).toEqual([]);
});

test('of a cache that cannot be listed, they say that they cannot tell', async () => {
  const project = teammate({}, { settings: { 'build-caches': [{ backend: 'shelf' }] } });
  project.machine.write({ 'bin/cache_shelf': backendScript(project.machine.path('shelf')) });
  expect((await project.ok('explain lib')).stdout).toContain('Needy cannot list cache_shelf');
  expect(await cacheFindings(project)).toMatchObject([{ level: 'ok', text: expect.stringContaining('is unknown') }]);
});
