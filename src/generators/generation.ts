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
