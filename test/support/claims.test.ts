import fs from 'node:fs';
import { expect, test } from 'vitest';
import { withLock } from '../../src/support/claims.ts';
import { newMachine } from '../helpers/sandbox.ts';

test('a lock shows other machines that its holder lives, even while the holder never yields', async () => {
  const folder = newMachine().path('lock');
  const wasTouched = await withLock(folder, { signal: new AbortController().signal }, () => {
    const claim = `${folder}/${fs.readdirSync(folder)[0]}`;
    fs.utimesSync(claim, 1000, 1000);
    const isTouched = () => fs.statSync(claim).mtimeMs > 1000_000;
    // Another machine takes the lock after a minute of silence.
    for (let waited = 0; waited < 50_000 && !isTouched(); waited += 50)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    return isTouched();
  });
  expect(wasTouched).toBe(true);
});
