import { recall } from '../../config/state-folder.js';
import { type Stamp, stillHolds } from '../../support/stamps.js';
import { areUnchanged, type ReadVariables } from './identify-call.js';
import { print } from './output.js';

/** What a run that changed nothing printed, and all that it asked of the file system and the environment. */
export interface RecordedRun {
  stamps: Stamp[];
  variables: ReadVariables;
  stdout: string;
  stderr: string;
}

/** Prints what the same call printed last time, if nothing that it looked at has changed. */
export function replayRun(id: string): boolean {
  const run = recall<RecordedRun>('runs', id, process.env);
  try {
    if (!run || !areUnchanged(run.variables) || !run.stamps.every(stillHolds)) return false;
  } catch {
    // The record is damaged, and this run will replace it.
    return false;
  }
  if (typeof run.stdout !== 'string' || typeof run.stderr !== 'string') return false;
  print(1, run.stdout);
  print(2, run.stderr);
  return true;
}
