import fs from 'node:fs';
import { expect, test } from 'vitest';
import { tarGz } from '../helpers/archives.ts';
import { INSTALL, newMachine, warningsOf } from '../helpers/sandbox.ts';
import { unpackArchive } from '../helpers/unpack.ts';

const APPLE_DOUBLE = Buffer.from('0005160700020000', 'hex');

/** An entry is a header, or the name of a small file. */
async function unpack(entries, project) {
  const headers = entries.map((entry) =>
    typeof entry === 'string' ? { name: entry, content: /(^|\/)\._/.test(entry) ? APPLE_DOUBLE : '\n' } : entry,
  );
  const result = await unpackArchive(newMachine().write({ archive: await tarGz(headers) }), project);
  expect(result.status, result.stderr).toBe(0);
  return { ...result, files: result.checkout.files(result.source) };
}

const installedHeaders = ({ checkout }) => checkout.files(checkout.installed('lib', 'include'));

test('an entry that is no file, folder or link is named in a warning', async () => {
  const result = await unpack(['top/a.h', { name: 'top/pipe', type: 'fifo' }]);
  expect([result.files, warningsOf(result)]).toEqual([['a.h'], [expect.stringContaining('without "top/pipe" (fifo)')]]);
});

test('a tar from macOS loses its top folder and the files that hold attributes', async () => {
  const own = { name: 'a-1/._mine', content: 'not attributes' };
  const { files } = await unpack(['._.', '._a-1', '.DS_Store', 'a-1/._a.c', 'a-1/a.c', own]);
  expect(files).toEqual(['._mine', 'a.c']);
});

test.each([
  [['include/name/a.h', 'include/name/b.h'], {}, ['name/a.h', 'name/b.h']],
  [['lib-1.0/include/name/a.h'], {}, ['name/a.h']],
  [['lib-1.0/include/a.h'], { 'header-directory': 'include' }, ['a.h']],
  [['lib-1.0/src/a.h', 'lib-1.0/src/a.c'], {}, ['a.h']],
  [['src/lib-1.0/include/a.h', 'src/lib-1.0/README'], {}, ['a.h']],
])('an archive of only %j with the project %j installs its headers', async (entries, project, headers) => {
  expect(installedHeaders(await unpack(entries, project))).toEqual(headers);
});

test.each([
  [['include/name/a.h'], { 'build-steps': INSTALL }],
  [['include/name/a.h'], { 'header-directory': '.' }],
  [['._a-1', 'a-1/include/a.h', 'a-1/README'], { root: 'a-1' }],
  [['._a-1', 'a-1/a.h'], { 'build-steps': `cd a-1 && ${INSTALL}` }],
])('an archive of %j has the layout that the project %j was written for', async (entries, project) => {
  expect(installedHeaders(await unpack(entries, project))).toEqual(['a.h']);
});

test('times in the future are moved into the past, in the same order', async () => {
  const now = Math.floor(Date.now() / 1000) * 1000;
  const times = { old: 1e12, recent: now - 1000, soon: now + 3_600_000, same: now + 3_600_000, late: 4e12 };
  const { source } = await unpack(Object.entries(times).map(([name, time]) => ({ name, mtime: new Date(time) })));
  const [old, recent, soon, same, late] = Object.keys(times).map((name) => fs.statSync(`${source}/${name}`).mtimeMs);
  expect([old, same]).toEqual([1e12, soon]);
  expect([recent < soon, soon < late, late < Date.now()]).toEqual([true, true, true]);
});
