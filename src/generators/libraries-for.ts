import { NeedyError } from '../base/errors.js';
import type { Checkout } from '../plan/checkout.js';
import { type Node, resolveGraph } from '../plan/graph.js';
import { type Target, targetName } from '../toolchain/targets.js';
import { withoutBuildTools } from './for-program.js';

/**
 * Returns the program's libraries for a target that a generator covers without the user asking. If the needs file is invalid for
 * a cross target, as when its template was not written for that target, the list is empty.
 */
export async function librariesFor(checkout: Checkout, target: Target): Promise<Node[]> {
  try {
    return withoutBuildTools((await resolveGraph(checkout, [], [target])).selected);
  } catch (error) {
    if (!target.isCross || !(error instanceof NeedyError) || error.code !== 'invalid-file') throw error;
    checkout.context.emit({ type: 'detail', message: `${targetName(target)} is left out: ${error.message}` });
    return [];
  }
}
