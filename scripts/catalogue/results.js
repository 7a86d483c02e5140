import fs from 'node:fs';
import path from 'node:path';

/** Raise this when a proof checks more than before, so that the earlier results count as out of date. */
const CHECKS = 2;

const fileOf = (work, task) => path.join(work.results, `${task.id}.json`);

/** Returns a proof's last result, whose outcome is "passed", "failed", "out of date" or "unproven". */
export function readResult(work, task) {
  if (!fs.existsSync(fileOf(work, task))) return { outcome: 'unproven' };
  const result = JSON.parse(fs.readFileSync(fileOf(work, task), 'utf8'));
  return result.digest === task.digest && result.checks === CHECKS ? result : { ...result, outcome: 'out of date' };
}

/** Records a proof's result. Another run never sees half of the file. */
export function writeResult(work, task, details) {
  const { recipe, version, form, digest } = task;
  const result = { recipe: recipe.name, version, form, digest, checks: CHECKS, ...details };
  const draft = `${fileOf(work, task)}.${process.pid}`;
  fs.writeFileSync(draft, `${JSON.stringify(result, null, 2)}\n`);
  fs.renameSync(draft, fileOf(work, task));
}
