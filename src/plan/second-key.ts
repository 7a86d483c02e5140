import { hashInputs } from '../distribution/receipt.js';
import type { KeyInputs } from './key-inputs.js';
import type { PlannedLibrary } from './plan-library.js';

// A cached build may need a library or header of the system that this machine lacks. This machine then builds the
// library itself and stores it under a second key, so the first object stays for the machines that can use it.

/**
 * Returns the library under its second key. That key is made from the first key's inputs and a list of unmet inputs:
 * those in `more`, and any that the library already has.
 */
export function withUnmet(library: PlannedLibrary, more: readonly string[]): PlannedLibrary {
  const unmet = [...new Set([...unmetIn(library.inputs), ...more])].sort();
  if (unmet.length === unmetIn(library.inputs).length) return library;
  const inputs = { ...library.inputs, unmet };
  return { ...library, inputs, key: { ...library.key, hash: hashInputs(inputs) } };
}

/** Returns the unmet inputs that key inputs list, such as a receipt's. The inputs of a first key list none. */
export function unmetIn(inputs: object | undefined): string[] {
  const { unmet } = (inputs ?? {}) as Partial<KeyInputs>;
  return Array.isArray(unmet) ? unmet : [];
}
