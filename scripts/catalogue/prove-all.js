import fs from 'node:fs';
import path from 'node:path';
import { installPackages } from './debian-packages.js';
import { prove } from './prove.js';
import { withDependencies } from './recipes.js';
import { readResult, writeResult } from './results.js';
import { withLock } from './with-lock.js';
import { copyNeedy } from './work-folder.js';

/** Does one proof, and returns "passed", "failed", or "left" if the time ran out. */
async function proveAndRecord(task, run) {
  if (run.deadline?.aborted) return 'left';
  // Some build systems can't work in a path that has an @ or a +.
  const folder = path.join(run.work.proofs, task.id.replace(/[^\w.]/g, '-'));
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  const start = Date.now();
  const error = await prove(task, folder, run).catch((thrown) => thrown);
  const outcome = !error ? 'passed' : error === run.deadline?.reason ? 'left' : 'failed';
  if (outcome !== 'failed') fs.rmSync(folder, { recursive: true });
  if (outcome === 'left') return outcome;

  const seconds = Math.round((Date.now() - start) / 1000);
  writeResult(run.work, task, { outcome, seconds, flags: run.flags });
  console.log(`${error ? 'FAILED' : 'passed'} ${task.id} (${seconds} s)`);
  if (error) console.log(`${error.message}\nThe folder is kept, with the log ${folder}/log`.replace(/^/gm, '    '));
  return outcome;
}

/** Orders tasks by a guess at how much they compile, their dependencies included. */
function lightestFirst(catalogue, tasks) {
  const weightOf = ({ data }) => (data.heavy === 'true' ? 100 : data.linkages?.length === 0 ? 1 : 5);
  const total = ({ recipe }) => withDependencies(catalogue, recipe).reduce((sum, each) => sum + weightOf(each), 0);
  return tasks.toSorted((a, b) => total(a) - total(b));
}

/** Does each proof that has not passed yet, and goes on after a failure. Returns whether none failed. */
export async function proveAll(tasks, options) {
  const { work, catalogue, again, within } = options;
  const open = tasks.filter((task) => again || readResult(work, task).outcome !== 'passed');
  const ids = { passed: [], failed: [], left: [] };
  if (open.length > 0) {
    await withLock(work, 'packages', installPackages);
    const deadline = within === undefined ? undefined : AbortSignal.timeout(within * 1000);
    const run = { ...options, deadline, bin: copyNeedy(work) };
    for (const task of deadline ? lightestFirst(catalogue, open) : open) {
      ids[await withLock(work, task.id, () => proveAndRecord(task, run))].push(task.id);
    }
  }
  if (ids.left.length > 0) console.log(`Left for a run with more time: ${ids.left.join(' ')}`);
  const counts = `${ids.passed.length} passed, ${tasks.length - open.length} had passed before`;
  console.log(`${counts}, ${ids.failed.length} failed${ids.failed.length > 0 ? `: ${ids.failed.join(' ')}` : '.'}`);
  return ids.failed.length === 0;
}
