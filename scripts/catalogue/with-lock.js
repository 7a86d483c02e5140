import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';

/** Does something while no other run that shares the work folder holds the lock of that name. */
export async function withLock(work, name, action) {
  // The holder ends when its input closes, so a run that is killed leaves no lock behind.
  const holder = spawn('flock', [path.join(work.locks, name), 'sh', '-c', 'echo held; read line'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const [first] = await Promise.race([once(holder.stdout, 'data'), once(holder, 'close')]);
  if (!Buffer.isBuffer(first)) throw new Error(`Can't take the lock ${name} in ${work.locks}.`);
  try {
    return await action();
  } finally {
    holder.stdin.end();
  }
}
