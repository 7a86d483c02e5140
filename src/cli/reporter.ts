import type { LibraryResult, NeedyEvent, Outcome, Subject } from '../base/events.js';
import { counted, formatSeconds } from '../base/units.js';
import { hostTarget, targetName } from '../toolchain/targets.js';
import { describeError, withAdvice } from './describe-error.js';
import { Progress } from './progress.js';
import type { Style, Terminal } from './terminal.js';

export type Verbosity = 'quiet' | 'normal' | 'verbose';

const OUTCOMES: Record<Outcome, { words: string; style: Style }> = {
  built: { words: 'built', style: 'green' },
  restored: { words: 'restored', style: 'green' },
  'up-to-date': { words: 'up to date', style: 'dim' },
  overridden: { words: 'overridden', style: 'yellow' },
  failed: { words: 'failed', style: 'red' },
  skipped: { words: 'skipped', style: 'yellow' },
};

/** Turns events into text on standard error. */
export class Reporter {
  private readonly progress: Progress | undefined;
  private readonly warned = new Set<string>();
  private readonly host = targetName(hostTarget());

  constructor(
    private readonly terminal: Terminal,
    private readonly verbosity: Verbosity,
  ) {
    if (terminal.isLive && verbosity === 'normal') this.progress = new Progress(terminal);
  }

  report(event: NeedyEvent): void {
    const { terminal, verbosity } = this;
    switch (event.type) {
      case 'phase': {
        const [label, activity] = [this.labelOf(event.subject), [event.phase, event.note].filter(Boolean).join(' ')];
        if (event.phase === 'queued') this.progress?.remove(label);
        else if (this.progress) this.progress.show(label, activity);
        else if (event.phase !== 'restoring') this.say(`${label}: ${activity}`);
        return;
      }
      case 'transfer':
        return this.progress?.transfer(this.labelOf(event.subject), event.bytes, event.total);
      case 'output':
        if (verbosity === 'verbose')
          this.print(event.text.replace(/^(?=.)/gm, terminal.paint('dim', `${this.labelOf(event.subject)} | `)));
        return this.progress?.output(this.labelOf(event.subject), event.text);
      case 'reason':
        return this.say(`${this.labelOf(event.subject)}: needs a build: ${event.reason}`);
      case 'uploaded':
        return this.say(`${this.labelOf(event.subject)}: ${terminal.paint('green', 'uploaded')} to ${event.cache}`);
      case 'finished':
        return this.finish(event.result);
      case 'warning':
        // Each warning is shown once. The needs file is read again for each target, which would repeat its warnings.
        if (this.warned.has(event.message)) return;
        this.warned.add(event.message);
        return this.print(
          withAdvice(`${terminal.paint('yellow', 'warning:')} ${event.message}`, [], event.hint, terminal),
        );
      case 'notice':
        return this.say(event.message);
      case 'detail':
        if (verbosity === 'verbose') this.say(terminal.paint('dim', event.message));
    }
  }

  summarize(results: LibraryResult[], seconds: number): void {
    const counts = Object.entries(OUTCOMES).flatMap(([outcome, { words }]) => {
      const count = results.filter((result) => result.outcome === outcome).length;
      return count > 0 ? `${count} ${words}` : [];
    });
    const saved = results.reduce((sum, { savedSeconds = 0 }) => sum + savedSeconds, 0);
    // A run with nothing to do states no time, because its output may be replayed by a later call.
    const time = results.every(({ outcome }) => outcome === 'up-to-date') ? '' : ` in ${formatSeconds(seconds)}`;
    const tally = `${counted(results.length, 'library', 'libraries')}${time}${counts.length > 0 ? ': ' : ''}${counts.join(', ')}`;
    this.say(
      this.terminal.paint('bold', tally) +
        (saved >= 0.05 ? `. The cache saved ${formatSeconds(saved)} of building.` : ''),
    );
  }

  reportError(subject: Subject, error: unknown): void {
    this.progress?.remove(this.labelOf(subject));
    this.print(describeError(error, this.terminal, this.labelOf(subject)));
  }

  close(): void {
    this.progress?.close();
  }

  private finish({ outcome, cache, seconds, error, ...subject }: LibraryResult): void {
    const label = this.labelOf(subject);
    this.progress?.remove(label);
    if (error) return this.reportError(subject, error);
    if (outcome === 'up-to-date' && this.verbosity !== 'verbose') return;
    const { words, style } = OUTCOMES[outcome];
    const origin =
      outcome === 'overridden'
        ? ' by PKG_CONFIG_PATH'
        : cache
          ? ` from ${cache === 'local' ? 'the local cache' : cache === 'workspace' ? 'another profile' : cache}`
          : '';
    const time = outcome === 'built' || outcome === 'restored' ? ` in ${formatSeconds(seconds)}` : '';
    this.say(`${label}: ${this.terminal.paint(style, words)}${origin}${time}`);
  }

  private labelOf({ name, target, profile }: Subject): string {
    const details = [target === this.host ? [] : target, profile ?? []].flat();
    return details.length === 0 ? name : `${name} (${details.join(', ')})`;
  }

  private say(line: string): void {
    if (this.verbosity !== 'quiet') this.print(`${line}\n`);
  }

  private print(text: string): void {
    if (this.progress) this.progress.print(text);
    else this.terminal.write(text);
  }
}
