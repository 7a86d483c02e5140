import { formatSeconds } from '../base/units.js';

/**
 * If the timer fires this late, Needy's own work held it up. The server is then not to blame, and the wait starts
 * again.
 */
const LATE_MS = 250;

/** Aborts its signal when nothing has happened for a while. */
export class Watchdog {
  readonly signal: AbortSignal;
  private readonly controller = new AbortController();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly idleMs: number,
    outer: AbortSignal,
  ) {
    this.signal = AbortSignal.any([outer, this.controller.signal]);
  }

  /** Starts the wait again. */
  touch(): void {
    this.rest();
    const due = performance.now() + this.idleMs;
    this.timer = setTimeout(() => {
      if (performance.now() - due > LATE_MS) this.touch();
      else this.controller.abort(new Error(`timed out: nothing happened for ${formatSeconds(this.idleMs / 1000)}`));
    }, this.idleMs).unref();
  }

  rest(): void {
    clearTimeout(this.timer);
  }

  /**
   * Waits for the work, or throws once the signal is aborted. The work must either obey the signal or be safe to leave
   * running.
   */
  async during<T>(work: Promise<T>): Promise<T> {
    let onAbort = (): void => {};
    const aborted = new Promise<never>((_, reject) => (onAbort = () => reject(this.signal.reason as Error)));
    if (this.signal.aborted) onAbort();
    this.signal.addEventListener('abort', onAbort);
    this.touch();
    try {
      return await Promise.race([aborted, work]);
    } catch (error) {
      throw this.signal.aborted ? this.signal.reason : error;
    } finally {
      this.rest();
      this.signal.removeEventListener('abort', onAbort);
    }
  }
}
