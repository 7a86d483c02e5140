import type { LibraryResult } from '../base/events.js';
import type { Checkout, Universal } from '../plan/checkout.js';
import { makePlan, type PlanRequest } from '../plan/make-plan.js';
import { type RunOptions, withRun } from './run.js';
import { satisfyPlan } from './satisfy-plan.js';

/**
 * Plans and satisfies the requested libraries, and merges them if a universal binary was asked for. A library that
 * fails doesn't throw, but is reported in its result. An error before any work starts is thrown, as is an interruption.
 */
export async function satisfyCheckout(
  checkout: Checkout,
  request: PlanRequest & { universal?: Universal | undefined },
  options: RunOptions,
): Promise<LibraryResult[]> {
  const plan = await makePlan(checkout, request);
  return withRun(checkout, options, async (run) => {
    if (options.publish && !plan.libraries.some((library) => run.destinationsOf(library).length > 0)) {
      checkout.context.emit({
        type: 'warning',
        message: 'there is no shared cache to publish to',
        hint: 'list one in "build-caches"',
      });
    }
    const results = await satisfyPlan(plan, run);
    if (!request.universal) return results;
    return [
      ...results,
      ...(await (await import('../workspace/universal.js')).mergeUniversal(plan, request.universal, run)),
    ];
  });
}
