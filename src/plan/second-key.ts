import { hashInputs } from '../distribution/receipt.js';
import type { KeyInputs } from './key-inputs.js';
import type { PlannedLibrary } from './plan-library.js';

// A cached build may need a library or header of the system that this machine lacks. This machine then builds its own,
// and keeps it under a second key, so that the machines which can use the first object still have it.

/** The library under the key that is made from its first key's inputs and these unmet ones, added to any that it has. */
export function withUnmet(library: PlannedLibrary, more: readonly string[]): PlannedLibrary {
  const unmet = [...new Set([...unmetIn(library.inputs), ...more])].sort();
  if (unmet.length === unmetIn(library.inputs).length) return library;
  const inputs = { ...library.inputs, unmet };
  return { ...library, inputs, key: { ...library.key, hash: hashInputs(inputs) } };
}

/** The unmet inputs among key inputs, such as a receipt's. A first key has none. */
export function unmetIn(inputs: object | undefined): string[] {
  const { unmet } = (inputs ?? {}) as Partial<KeyInputs>;
  return Array.isArray(unmet) ? unmet : [];
}
