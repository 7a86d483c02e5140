import fs from 'node:fs';
import { expect, test } from 'vitest';
import { newMachine, snapshot } from '../helpers/sandbox.ts';

const CHECKOUT = { 'packages/a/package.json': 'a', 'packages/b/package.json': 'b' };
const INSTALLED = { 'packages/a/node_modules/x/index.js': 'x', 'packages/b/node_modules/.bin/y': 'y' };

test('a pattern saves its matches and nothing beside them, and restores them where none exist yet', async () => {
  const machine = newMachine();
  const rest = `--level file --manifest 'packages/*/package.json'`;
  const saver = machine.folder('a', {
    ...CHECKOUT,
    ...INSTALLED,
    'packages/.old/node_modules/z': '',
    'packages/c/own': '',
  });
  await saver.sh(`needy cache save 'packages/*/node_modules' ${rest}`);
  const other = machine.folder('b', CHECKOUT);
  await other.sh(`chmod 700 packages/a; needy cache restore './packages/*/node_modules/' ${rest} --fail-on-miss`);
  expect(other.files()).toEqual(Object.keys({ ...CHECKOUT, ...INSTALLED }).sort());
  expect(fs.statSync(other.path('packages/a')).mode & 0o777).toBe(0o700);
  other.write({ 'packages/b/package.json': 'changed' });
  expect(await other.sh(`needy cache restore 'packages/*/node_modules' ${rest} 2>&1`)).toContain('a miss');
  expect(await other.needy('cache save packages/*/absent --level all')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing to save'),
  });
});

test('patterns of any depth, patterns for files and paths that overlap them come back whole', async () => {
  const machine = newMachine();
  const saver = machine.folder('a', {
    ...INSTALLED,
    'node_modules/x/node_modules/y': '',
    'one.o': '1',
    '[id]/out': '',
  });
  const paths = `'**/node_modules' node_modules packages/a/node_modules/x '*.?' '[id]' --level all`;
  await saver.sh(`ln node_modules/x/node_modules/y node_modules/twin; ln -s one.o two.o; needy cache save ${paths}`);
  const other = machine.folder('b');
  await other.sh(`needy cache restore ${paths} --fail-on-miss`);
  expect(snapshot(other.real)).toEqual(snapshot(saver.real));
});

test('without quotes, a restore finds what the shell expanded, or the save warns that it will not', async () => {
  const machine = newMachine();
  const save = 'needy cache save packages/*/node_modules --level all --force 2>&1';
  const saver = machine.folder('a', { ...CHECKOUT, ...INSTALLED });
  expect(await saver.sh(save)).not.toContain('warning');
  const other = machine.folder('b', CHECKOUT);
  await other.sh('needy cache restore packages/*/node_modules --level all --fail-on-miss');
  expect(snapshot(other.real)).toEqual(snapshot(saver.real));
  expect(await saver.write({ 'packages/c/package.json': '' }).sh(save)).toContain(
    "in quotes: 'packages/*/node_modules'",
  );
});
