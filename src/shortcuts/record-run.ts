import { NeedyError } from '../base/errors.js';
import { remember } from '../config/state-folder.js';
import { essenceOf } from '../host/essence-of.js';
import { observe, type Use } from '../host/observer.js';
import { type Stamp, stillHolds, wasSettled } from '../host/stamps.js';
import { processVariables } from '../host/variables.js';
import { ReadRecorder } from './read-recorder.js';
import type { RecordedRun } from './replay-run.js';

/** Records what one run of `needy` reads and prints, so that the same call can be answered without loading Needy. */
export class RunRecorder extends ReadRecorder {
  private readonly startedAtMs = Date.now();
  private readonly output = { stdout: '', stderr: '' };
  private readonly uses = new Map<string, Use>();

  /**
   * A run that has had an effect can't be recorded, so observing stops here. Taking more stamps would only slow the
   * run.
   */
  override onEffect(): void {
    super.onEffect();
    observe(undefined);
  }

  onUse(use: Use, file: string): void {
    if (this.uses.get(file) !== 'times') this.uses.set(file, use);
  }

  onPrint(stream: 'stdout' | 'stderr', text: string): void {
    // A build can print any amount, so output is capped once the run has had an effect. From then on, the output is
    // needed only to show that the run differs from its record.
    if (!this.hadEffect || this.output[stream].length < 1 << 20) this.output[stream] += text;
  }

  /**
   * Stores the record, unless the run had an effect, or read a file so new that another edit might not change its
   * stamp.
   */
  save(id: string): void {
    const stamps = this.takeStamps();
    if (this.hadEffect || !stamps.every((stamp) => wasSettled(stamp, this.startedAtMs))) return;
    const essences = stamps.map((stamp) => this.essenceFor(stamp));
    const run: RecordedRun = { stamps, essences, variables: this.variables, ...this.output };
    remember('runs', id, run, processVariables());
  }

  /** Returns the essence of a path whose content is all that the run went by, and otherwise an empty string. */
  private essenceFor(stamp: Stamp): string {
    const essence = this.uses.get(stamp[1]) === 'content' ? essenceOf(stamp) : '';
    // If the stamp still holds, the content is what the run read.
    return essence && stillHolds(stamp) ? essence : '';
  }

  /** For `NEEDY_SHORTCUTS=verify`: throws unless this run succeeded and printed exactly what the record holds. */
  requireSameAs(recorded: RecordedRun, status: number): void {
    const { stdout, stderr } = this.output;
    if (status === 0 && stdout === recorded.stdout && stderr === recorded.stderr) return;
    throw new NeedyError('workspace', 'the shortcut would have given another answer', {
      detail: ['It would have printed:', ...(recorded.stdout + recorded.stderr).trimEnd().split('\n')],
      hint: 'if no file changed during this run, this is a bug in Needy; NEEDY_SHORTCUTS=off avoids it',
    });
  }
}
