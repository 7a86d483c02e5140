import type { Environment } from '../base/context.js';
import { quickHash } from '../base/quick-hash.js';
import { SHORTCUTS_VARIABLE } from '../config/shortcut-mode.js';
import { describeOutput } from '../host/output.js';
import { processVariables } from '../host/variables.js';

/** The variables that an answer depends on. Their values may be secret, so only a hash of them is kept. */
export interface ReadVariables {
  /** Null for all of them. */
  names: string[] | null;
  hash: string;
}

/** A hash of this Needy, its arguments, its folder and its terminals. */
export function identifyCall(build: string): string {
  return quickHash(JSON.stringify([build, process.argv.slice(1), workingFolder(), [1, 2].map(describeOutput)]));
}

export function hashOfVariables(names: string[] | null, environment: Environment): string {
  const values = (
    names ??
    Object.keys(environment)
      .filter((name) => name !== SHORTCUTS_VARIABLE)
      .sort()
  ).map((name) => [name, environment[name]]);
  return quickHash(JSON.stringify(values.filter(([, value]) => value !== undefined)));
}

export function areUnchanged({ names, hash }: ReadVariables): boolean {
  return hashOfVariables(names, processVariables()) === hash;
}

function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    return '';
  }
}
