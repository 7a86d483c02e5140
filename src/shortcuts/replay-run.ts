import { recall } from '../config/state-folder.js';
import { print } from '../host/output.js';
import { type Stamp, stillHolds } from '../host/stamps.js';
import { processVariables } from '../host/variables.js';
import { areUnchanged, type ReadVariables } from './identify-call.js';

/** The record of a run that changed nothing: what the run printed, and the files and variables that it read. */
export interface RecordedRun {
  stamps: Stamp[];
  variables: ReadVariables;
  stdout: string;
  stderr: string;
}

/** Finds the record of this call, if no file or variable that the recorded run read has changed since. */
export function findRecordedRun(id: string): RecordedRun | undefined {
  const run = recall<RecordedRun>('runs', id, processVariables());
  try {
    const isWhole = typeof run?.stdout === 'string' && typeof run.stderr === 'string';
    return isWhole && areUnchanged(run.variables) && run.stamps.every(stillHolds) ? run : undefined;
  } catch {
    // The record is damaged, and this run will replace it.
    return undefined;
  }
}

export function replayRun({ stdout, stderr }: RecordedRun): void {
  print(1, stdout);
  print(2, stderr);
}
