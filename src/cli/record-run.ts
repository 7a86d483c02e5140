import childProcess from 'node:child_process';
import fs from 'node:fs';
import { remember } from '../config/state-folder.js';
import { wasSettled } from '../support/stamps.js';
import type { Host } from './invocation.js';
import { ReadWatcher } from './read-watcher.js';
import type { RecordedRun } from './start/replay-run.js';

/** Calls that change something, or whose answers no stamp covers. */
const EFFECTS = [
  'mkdirSync',
  'mkdtempSync',
  'writeFileSync',
  'appendFileSync',
  'renameSync',
  'rmSync',
  'createReadStream',
];

/** The watcher stamps only synchronous reads. */
const UNSTAMPED_READS = ['open', 'readFile', 'readdir', 'readlink', 'realpath', 'stat', 'lstat', 'access'];

/** Keeps what a run read and printed, so that the next one can be spared. */
export class RunRecorder {
  private readonly startedAtMs = Date.now();
  private readonly watcher = new ReadWatcher();
  private readonly output = { stdout: '', stderr: '' };
  private isSpoiled = false;

  constructor(private readonly host: Host) {
    const { watcher } = this;
    for (const name of EFFECTS) watcher.before(fs, name, () => this.spoil());
    for (const name of UNSTAMPED_READS) watcher.before(fs.promises, name, () => this.spoil());
    for (const name of ['spawn', 'spawnSync']) watcher.before(childProcess, name, () => this.spoil());
    for (const name of ['stdout', 'stderr'] as const)
      watcher.before(process[name], 'write', (text) => (this.output[name] += String(text)));
  }

  /** This run will have to be made again. */
  spoil(): void {
    this.isSpoiled = true;
    this.watcher.stop();
  }

  save(): void {
    const stamps = this.watcher.stop();
    if (this.isSpoiled || !stamps.every((stamp) => wasSettled(stamp, this.startedAtMs))) return;
    const run: RecordedRun = { stamps, variables: this.host.variables.read(), ...this.output };
    remember('runs', this.host.id, run, process.env);
  }
}
