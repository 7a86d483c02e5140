import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { BackgroundWriter } from '../../src/archive/background-writer.ts';
import { LINK_RESULT } from '../../src/distribution/check-and-link.ts';
import { onTwoThreads } from '../../src/host/two-threads.ts';
import { newMachine } from '../helpers/sandbox.ts';

function newFolder(): string {
  const folder = newMachine().path('files');
  fs.mkdirSync(folder, { recursive: true });
  return folder;
}

test('the writing thread gives each file its content and its mode, whatever the umask', async () => {
  const folder = newFolder();
  const umask = process.umask(0o077);
  onTestFinished(() => void process.umask(umask));
  const writer = new BackgroundWriter();
  const modes = [0o644, 0o600, 0o755, 0o644];
  while (!writer.hasRoomFor(1));
  for (const [index, mode] of modes.entries()) {
    const sink = writer.write(`${folder}/${index}`, mode);
    sink.write(Buffer.from(`${index}`));
    sink.end();
  }
  await writer.finish();
  expect(modes.map((_, index) => fs.statSync(`${folder}/${index}`).mode & 0o777)).toEqual(modes);
  expect(modes.map((_, index) => fs.readFileSync(`${folder}/${index}`, 'utf8'))).toEqual(['0', '1', '2', '3']);
});

test('the linking thread takes the steps that the first thread has not reached', async () => {
  const folder = newFolder();
  const count = 2000;
  const names = Array.from({ length: count }, (_, index) => `${index}`);
  for (const name of names) {
    fs.writeFileSync(`${folder}/${name}`, '', { mode: 0o400 });
    fs.utimesSync(`${folder}/${name}`, 1, 1);
  }
  const [sizes, modes] = [names.map(() => 0), names.map(() => 0o600)];
  const [from, to] = [`${folder}/`, `${folder}/link-`];
  const results = await onTwoThreads({
    count,
    data: { from, to, time: 1000, owner: fs.statSync(folder).uid, names, sizes, modes, special: new Set() },
    thread: 'link-thread',
    prepare() {},
    // The first thread does nothing but wait for the last link.
    step() {
      for (const until = Date.now() + 200; !fs.existsSync(to + names.at(-1)) && Date.now() < until;);
      return LINK_RESULT.notPlaced;
    },
  });
  expect(results.at(-1)).toBe(LINK_RESULT.linked);
  expect(results).not.toContain(LINK_RESULT.changed);
  expect(fs.statSync(to + names.at(-1)).nlink).toBe(2);
});
