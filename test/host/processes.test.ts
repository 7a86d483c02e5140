import { setMaxListeners } from 'node:events';
import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runProcess } from '../../src/host/processes.ts';
import { newMachine } from '../helpers/sandbox.ts';

// A script stands in for cmd.exe, so this shows what cmd.exe is told, and not what it makes of that.
test.skipIf(process.platform === 'win32')('on Windows, a batch file on PATH is started through cmd.exe', async () => {
  const folder = newMachine().path('bin');
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${folder}/tool.cmd`, '');
  fs.writeFileSync(`${folder}/shell`, '#!/bin/sh\nprintf "%s\\n" "$*"\n', { mode: 0o755 });
  vi.stubEnv('comspec', `${folder}/shell`);
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  onTestFinished(() => {
    platform.mockRestore();
    vi.unstubAllEnvs();
  });
  const options = { environment: { PATH: folder }, signal: new AbortController().signal };
  const { status, stdout } = await runProcess(['tool', 'a b', 'say "x"'], options);
  expect(status).toBe(0);
  expect(stdout).toContain(`/c ""${folder}/tool.cmd" "a b" "say ""x""""`);
});

test('many commands at once draw no warning from Node', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { signal } = new AbortController();
  setMaxListeners(10, signal); // This is the default in some versions of Node.
  const run = () => runProcess(['sh', '-c', ':'], { environment: process.env, signal });
  await Promise.all(Array.from({ length: 12 }, run));
  expect(warn).not.toHaveBeenCalled();
});
