import { recall, remember } from '../config/state-folder.js';
import { essenceOf } from '../host/essence-of.js';
import { print } from '../host/output.js';
import { type Stamp, stampOf, stillHolds, wasSettled } from '../host/stamps.js';
import { processVariables } from '../host/variables.js';
import { areUnchanged, type ReadVariables } from './identify-call.js';

/** The record of a run that changed nothing: what the run printed, and the files and variables that it read. */
export interface RecordedRun {
  stamps: Stamp[];
  /** For each stamp, the path's essence if that is all that the run went by, and otherwise an empty string. */
  essences: string[];
  variables: ReadVariables;
  stdout: string;
  stderr: string;
}

/** Finds the record of this call, if no file or variable that the recorded run read has changed since. */
export function findRecordedRun(id: string): RecordedRun | undefined {
  const run = recall<RecordedRun>('runs', id, processVariables());
  try {
    const isWhole = typeof run?.stdout === 'string' && typeof run.stderr === 'string';
    return isWhole && areUnchanged(run.variables) && readsAreUnchanged(id, run) ? run : undefined;
  } catch {
    // The record is damaged, and this run will replace it.
    return undefined;
  }
}

/**
 * Whether each path is untouched, or still has its essence, as after `git checkout` to another branch and back. The
 * record then gets the new stamps, so that the next call need not read the files.
 */
function readsAreUnchanged(id: string, run: RecordedRun): boolean {
  const startedAtMs = Date.now();
  let isRenewed = false;
  for (let index = 0; index < run.stamps.length; index++) {
    const stamp = run.stamps[index]!;
    if (stillHolds(stamp)) continue;
    // The new stamp is taken first, so that an edit while the file is being read makes it useless and not wrong.
    const renewed = stampOf(stamp[0], stamp[1]);
    if (!run.essences[index] || essenceOf(stamp) !== run.essences[index]) return false;
    if (wasSettled(renewed, startedAtMs)) [run.stamps[index], isRenewed] = [renewed, true];
  }
  if (isRenewed) remember('runs', id, run, processVariables());
  return true;
}

export function replayRun({ stdout, stderr }: RecordedRun): void {
  print(1, stdout);
  print(2, stderr);
}
