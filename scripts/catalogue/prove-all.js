import fs from 'node:fs';
import path from 'node:path';
import { installPackages } from './debian-packages.js';
import { prove } from './prove.js';
import { readResult, writeResult } from './results.js';
import { withLock } from './with-lock.js';
import { copyNeedy } from './work-folder.js';

async function proveAndRecord(task, run) {
  // Some build systems can't work in a path that has an @ or a +.
  const folder = path.join(run.work.proofs, task.id.replace(/[^\w.]/g, '-'));
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  const start = Date.now();
  const error = await prove(task, folder, run).catch((thrown) => thrown);
  const seconds = Math.round((Date.now() - start) / 1000);
  writeResult(run.work, task, { outcome: error ? 'failed' : 'passed', seconds, flags: run.flags });
  console.log(`${error ? 'FAILED' : 'passed'} ${task.id} (${seconds} s)`);
  if (!error) fs.rmSync(folder, { recursive: true });
  else console.log(`${error.message}\nThe folder is kept, with the log ${folder}/log`.replace(/^/gm, '    '));
  return !error;
}

/** Does each proof that has not passed yet, and goes on after a failure. Returns whether none failed. */
export async function proveAll(tasks, options) {
  const { work, again } = options;
  const open = tasks.filter((task) => again || readResult(work, task).outcome !== 'passed');
  const failed = [];
  if (open.length > 0) {
    const run = { ...options, bin: copyNeedy(work) };
    await withLock(work, 'packages', installPackages);
    for (const task of open) {
      if (!(await withLock(work, task.id, () => proveAndRecord(task, run)))) failed.push(task.id);
    }
  }
  const counts = `${open.length - failed.length} passed, ${tasks.length - open.length} had passed before`;
  console.log(`${counts}, ${failed.length} failed${failed.length > 0 ? `: ${failed.join(' ')}` : '.'}`);
  return failed.length === 0;
}
