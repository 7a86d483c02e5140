import { NeedyError } from '../base/errors.js';
import type { Checkout } from '../plan/checkout.js';
import { makePlan, type Plan } from '../plan/make-plan.js';
import type { Target } from '../toolchain/targets.js';

/** Computes keys from the lock as it is. Returns undefined if a source would have to be looked up or downloaded first. */
export async function planIfLocked(libraries: string[], target: Target, checkout: Checkout): Promise<Plan | undefined> {
  const frozen = Object.assign(checkout.withEnvironment(checkout.context.environment), {
    settings: { ...checkout.settings, frozen: true },
  });
  try {
    return await makePlan(frozen, { libraries, targets: [target], readOnly: true });
  } catch (error) {
    if (error instanceof NeedyError && error.code === 'source') return undefined;
    throw error;
  }
}
