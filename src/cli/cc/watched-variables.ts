import type { Environment } from '../../base/context.js';
import { environmentView } from '../../base/environment-view.js';
import { SHORTCUTS_VARIABLE } from '../../config/shortcut-mode.js';
import { hashOfVariables, type ReadVariables } from '../../shortcuts/identify-call.js';

/** A caller's variables, with a note of which ones have been read. */
export class WatchedVariables {
  readonly environment: Environment;
  /** Null once the names of all variables have been listed. */
  private names: Set<string> | null = new Set();

  constructor(private readonly given: Environment) {
    this.environment = environmentView(
      () => ((this.names = null), Object.keys(given)),
      (name) => (name === SHORTCUTS_VARIABLE || this.names?.add(name), given[name]),
    );
  }

  /** Whether another caller has the same values for all that has been read. */
  agreesWith(other: Environment): boolean {
    const names = this.names ?? Object.keys({ ...this.given, ...other });
    return [...names].every((name) => this.given[name] === other[name]);
  }

  /** Describes what was read of these variables or of `other`, for a record. */
  together(other: WatchedVariables): ReadVariables {
    const names = this.names && other.names && [...new Set([...this.names, ...other.names])];
    return { names, hash: hashOfVariables(names, this.given) };
  }
}
