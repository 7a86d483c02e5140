import { NeedyError } from '../base/errors.js';
import { redact } from '../base/redact.js';
import type { Settings } from '../config/load-settings.js';
import { isLocalRepository } from '../needs/define-library.js';

/** Throws if Needy is offline and the address is not on this machine. `what` says what had to be looked up. */
export function requireReachable(url: string, { settings }: { settings: Settings }, what = 'a version'): void {
  if (!settings.offline || isLocalRepository(url)) return;
  throw new NeedyError('source', `${what} must be looked up in ${redact(url)}, and Needy is offline`, {
    hint: 'run it once with the network, and commit needs.lock',
  });
}

export function frozenError(problem: string): NeedyError {
  return new NeedyError('source', `needs.lock is frozen, and ${problem}`, {
    hint: 'run Needy without --frozen or NEEDY_FROZEN, and commit needs.lock',
  });
}

/** Returns the channel that resolves conda packages, or throws if Needy is offline and the channel is not on this machine. */
export function requireChannel(library: string, { settings }: { settings: Settings }): string {
  const channel = settings['conda-channel'];
  if (!settings.offline || channel.startsWith('file:')) return channel;
  throw new NeedyError('source', `${library}: its conda packages must be resolved, and Needy is offline`, {
    hint: 'run it once with the network, and commit needs.lock',
  });
}
