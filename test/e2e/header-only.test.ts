import { expect, test } from 'vitest';
import { machineWithCatalogue } from '../helpers/catalogue.ts';
import { newMachine, scripted } from '../helpers/sandbox.ts';

test('object code in a header-only library is an error that names the files, and nothing is stored', async () => {
  const machine = newMachine();
  const steps = ['cc -c a.c', 'ar rcs {build_directory}/lib/liba.a a.o', 'cp a.o a.c {build_directory}/include'];
  const project = machine.project('a', { lib: scripted(steps, { 'header-only': true }) }, { 'src/a.c': 'int a;' });
  const { status, stderr } = await project.needy('satisfy');
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /installed object code.*include\/a\.o \(.*lib\/liba\.a \(an ar archive\).*header-only: false/s,
  );
  expect(stderr).not.toContain('include/a.c');
  expect(machine.objects()).toEqual([]);
});

test("a recipe's header-only gives way to a feature that compiles, and to the user's own options", async () => {
  const { needing, writeRecipes } = await machineWithCatalogue();
  writeRecipes({ zip: { 'header-only': true, features: { fast: { 'header-only': false } } } });
  const isHeaderOnly = async (entry) => !(await needing(`zip: ${entry}`).json('key zip')).inputs.toolchain;
  expect(await isHeaderOnly('^1')).toBe(true);
  expect(await isHeaderOnly('{ features: [fast] }')).toBe(false);
  expect(await isHeaderOnly('{ project: { post-build: "true" } }')).toBe(false);
  expect(await isHeaderOnly('{ header-only: true, project: { post-build: "true" } }')).toBe(true);
});
