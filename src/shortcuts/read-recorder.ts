import type { Environment } from '../base/context.js';
import { memo } from '../base/memo.js';
import { observe, type Observer, type Question } from '../host/observer.js';
import { type Stamp, stampOf } from '../host/stamps.js';
import { hashOfVariables, type ReadVariables } from './identify-call.js';

/**
 * Notes what the process reads from the moment that the recorder is created: a stamp for each path, and the name of
 * each variable. A record can be replayed as long as these are unchanged.
 */
export class ReadRecorder implements Observer {
  /** Whether the process did something that replaying a record would not repeat. */
  hadEffect = false;
  private stamps: Map<string, Stamp> | undefined = new Map();
  /** The names of the variables that were read, or null once the process has listed the whole environment. */
  private names: Set<string> | null = new Set();

  constructor(private readonly environment: Environment) {
    observe(this);
  }

  onRead(question: Question, file: string): void {
    if (this.stamps) memo(this.stamps, question + file, () => stampOf(question, file));
  }

  onVariable(name: string | undefined): void {
    if (name === undefined) this.names = null;
    else this.names?.add(name);
  }

  onEffect(): void {
    this.hadEffect = true;
  }

  /** Returns the stamps taken so far, and stops taking stamps. Reads of variables are still noted. */
  takeStamps(): Stamp[] {
    const stamps = [...(this.stamps?.values() ?? [])];
    this.stamps = undefined;
    return stamps;
  }

  get variables(): ReadVariables {
    const names = this.names && [...this.names];
    return { names, hash: hashOfVariables(names, this.environment) };
  }
}
