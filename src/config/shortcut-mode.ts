import type { Environment } from '../base/context.js';
import { unobserved } from '../host/observer.js';

export const SHORTCUTS_VARIABLE = 'NEEDY_SHORTCUTS';

/** `off` always takes the long way. `verify` takes both ways, and fails if their answers differ. */
export const SHORTCUT_MODES = ['on', 'off', 'verify'];

/**
 * Returns the value of NEEDY_SHORTCUTS, without checking that it is a mode. The observer is not told of this read, so
 * no record depends on the variable, and `verify` checks the same records that ordinary runs have made.
 */
export function shortcutMode(environment: Environment): string {
  return unobserved(() => environment[SHORTCUTS_VARIABLE]) || 'on';
}
