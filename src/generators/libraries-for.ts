import { NeedyError } from '../base/errors.js';
import type { Checkout } from '../plan/checkout.js';
import { type Node, resolveGraph } from '../plan/graph.js';
import { type Target, targetName } from '../toolchain/targets.js';

/** The libraries for a target that the user didn't name. A template that was not written for it has none. */
export async function librariesFor(checkout: Checkout, target: Target): Promise<Node[]> {
  try {
    return (await resolveGraph(checkout, [], [target])).selected;
  } catch (error) {
    if (!target.isCross || !(error instanceof NeedyError) || error.code !== 'invalid-file') throw error;
    checkout.context.emit({ type: 'detail', message: `${targetName(target)} is left out: ${error.message}` });
    return [];
  }
}
