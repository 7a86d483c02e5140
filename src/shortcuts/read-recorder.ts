import type { Environment } from '../base/context.js';
import { memo } from '../base/memo.js';
import { observe, type Observer, type Question } from '../host/observer.js';
import { type Stamp, stampOf } from '../host/stamps.js';
import { hashOfVariables, type ReadVariables } from './identify-call.js';

/** Observes the host from its creation on, and keeps what a record needs: a stamp for each path, and the variables read. */
export class ReadRecorder implements Observer {
  /** Whether something happened that a record can't stand for. */
  hadEffect = false;
  private stamps: Map<string, Stamp> | undefined = new Map();
  /** Null once all names have been listed. */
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

  /** Returns the stamps so far, and takes no more. Variables are still noted. */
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
