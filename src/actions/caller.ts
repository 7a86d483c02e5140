import type { Environment } from '../base/context.js';
import type { Session } from './session.js';

/**
 * Set for the commands that needy-cc runs. If a launcher among them finds needy-cc on PATH under a compiler's name, the
 * inner needy-cc sees this variable and doesn't cache the call again.
 */
export const ACTIVE_VARIABLE = 'NEEDY_CC_ACTIVE';

/** Whoever makes a call of needy-cc: this process, or a launcher that has reached the server. */
export interface Caller extends Pick<Session, 'directory' | 'isTerminal' | 'run' | 'print'> {
  /** The compiler, as the caller names it. */
  name: string;
  args: string[];
  variables: Environment;
}
