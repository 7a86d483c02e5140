import fs from 'node:fs';
import { expect } from 'vitest';
import { newMachine, SOURCE, warningsOf } from './sandbox.ts';

/** Builds a project that installs a.h into `include`, into `../Tools` and into the folder that `filesFor` is given. */
export async function expectStraysLeftOut(filesFor) {
  const machine = newMachine();
  const system = machine.path('system');
  const project = machine.project('a', { lib: { directory: 'src' } }, { ...SOURCE, ...filesFor(system) });
  const warnings = warningsOf(await project.ok('satisfy'));
  expect([machine.has('system'), project.has(project.installed('lib', '../Tools'))]).toEqual([false, false]);
  expect(warnings).toEqual([
    `warning: lib: left out what it installs outside its build directory: ../Tools/a.h, ${system}/a.h`,
  ]);
  expect(fs.lstatSync(project.installed('lib')).isDirectory()).toBe(true);
  expect(project.read(project.installed('lib', 'include/a.h'))).toBe(SOURCE['src/a.h']);
}
