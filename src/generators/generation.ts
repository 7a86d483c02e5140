import type { Checkout } from '../plan/checkout.js';
import type { Target } from '../toolchain/targets.js';

export interface Generation {
  checkout: Checkout;
  target: Target;
  /** Where the text will be, as the project's folder reaches it. */
  file: string;
  /** Further arguments for a `needy satisfy` that the file runs, as a shell would read them. */
  satisfyArgs: string;
}
