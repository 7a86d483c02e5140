import fs from 'node:fs';
import { expect, test } from 'vitest';
import { newMachine } from '../helpers/sandbox.ts';

/** A test can't mount a file system, so this gives the files in "one" and "two" one inode number on two devices. */
const TWO_DEVICES = `const fs = require('fs'), { statSync } = fs;
fs.statSync = (file, options) => {
  const stats = statSync(file, options), number = options?.bigint ? BigInt : Number;
  const device = ['one', 'two'].findIndex((name) => String(file).includes('/' + name + '/'));
  return stats?.isFile() && device >= 0 ? Object.assign(stats, { ino: number(7), dev: number(device) }) : stats;
};`;

function onTwoDevices(files) {
  const machine = newMachine().write({ 'devices.cjs': TWO_DEVICES });
  return [machine.folder('a', files), { NODE_OPTIONS: `--require ${machine.path('devices.cjs')}` }];
}

test('files with one inode number on two devices are not packed as links to each other', async () => {
  const [folder, environment] = onTwoDevices({ 'out/one/a': 'first', 'out/two/a': 'second' });
  await folder.sh('ln out/one/a out/one/b; ln out/two/a out/two/b');
  await folder.ok('cache save out --level all', environment);
  folder.remove('out');
  await folder.ok('cache restore out --level all');
  expect(['one/a', 'one/b', 'two/a', 'two/b'].map((name) => folder.read(`out/${name}`))).toEqual([
    'first',
    'first',
    'second',
    'second',
  ]);
  expect(fs.statSync(folder.path('out/two/b')).nlink).toBe(2);
});

test('a compile is cached although its output has the inode number of its source on another device', async () => {
  const [folder, environment] = onTwoDevices({ 'one/a.c': 'int a;', 'two/a.o': '' });
  await folder.sh('needy-cc cc -c one/a.c -o two/a.o', { ...environment, NEEDY_CC_LOG_FILE: folder.path('log') });
  expect(folder.read('log')).toContain('hashed');
});
