import type { Checkout } from '../plan/checkout.js';
import type { Target } from '../toolchain/targets.js';

/** What a generator is told about the file that it makes. */
export interface Generation {
  checkout: Checkout;
  target: Target;
  /** The path that the text will be written to. A `needs` symlink in it is not resolved. */
  file: string;
  /** Further arguments for a `needy satisfy` that the file runs, as a shell would read them. */
  satisfyArgs: string;
}

/** Returns the first line of a generator's committed file, by which Needy knows a file that it may replace. */
export function committedHeading(generator: string): string {
  return `# Made by "needy generate ${generator}", to be committed.`;
}
