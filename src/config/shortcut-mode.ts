import type { Environment } from '../base/context.js';
import { unobserved } from '../host/observer.js';

export const SHORTCUTS_VARIABLE = 'NEEDY_SHORTCUTS';

/** `off` always takes the long way. `verify` takes both ways, and fails if their answers differ. */
export const SHORTCUT_MODES = ['on', 'off', 'verify'];

/**
 * The value of NEEDY_SHORTCUTS, which may be none of the modes. No record depends on it, so that `verify` checks the
 * very records that ordinary runs have made.
 */
export function shortcutMode(environment: Environment): string {
  return unobserved(() => environment[SHORTCUTS_VARIABLE]) || 'on';
}
