import path from 'node:path';
import { NeedyError } from '../base/errors.js';
import { isFile } from '../host/files.js';
import { STATUS_FILE, universalDirectory } from '../needs/layout.js';
import type { Node } from '../plan/graph.js';
import type { Invocation } from './invocation.js';

/**
 * Maps each build directory to its library, for the named libraries and their dependencies, in the order of linking. No
 * key is computed, and the libraries don't have to be installed yet. Build tools that are not named are left out, and
 * with `isForProgram` so are test-only libraries.
 */
export async function installedLibraries(
  invocation: Invocation,
  names: string[],
  { isForProgram = false } = {},
): Promise<Map<string, Node>> {
  const { linkOrder, resolveGraph } = await import('../plan/graph.js');
  const { forProgram, withoutBuildTools } = await import('../generators/for-program.js');
  const [checkout, universal] = [await invocation.openCheckout(), await invocation.universal()];
  const { selected } = await resolveGraph(checkout, names, universal?.targets ?? [await invocation.target()]);
  return new Map(
    linkOrder((isForProgram ? forProgram : withoutBuildTools)(selected, names)).map((node) => [
      universal ? universalDirectory(checkout.layout, node.subject.name, universal.name, node.target) : node.prefix,
      node,
    ]),
  );
}

/** Throws if any of the libraries is not installed. For a command whose answer depends on the installed files. */
export function requireInstalled(libraries: Map<string, Node>): void {
  const absent = [...libraries].find(([prefix]) => !isFile(path.join(prefix, STATUS_FILE)))?.[1];
  if (absent)
    throw new NeedyError('workspace', `${absent.subject.name} is not installed`, { hint: 'run "needy satisfy" first' });
}
