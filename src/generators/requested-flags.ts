import { NeedyError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { wildcardToRegExp } from '../base/wildcards.js';
import type { Checkout } from '../plan/checkout.js';
import type { Node } from '../plan/graph.js';
import { withoutRepeatedCflags, withoutRepeatedLibs } from './repeated-flags.js';
import { type Part, type Usage, UsageReader } from './usage.js';

/** One argument of `cflags` or `ldflags`: `LIBRARY` or `LIBRARY::PART`. Both may have wildcards. */
export interface Request {
  library: string;
  part: string | undefined;
}

/**
 * Returns the compiler or linker flags for the requested libraries and parts. `libraries` maps a build directory to its
 * library, for the requested libraries and their dependencies.
 */
export async function requestedFlags(
  kind: keyof Usage,
  folders: string[],
  requests: Request[],
  libraries: Map<string, Node>,
  checkout: Checkout,
): Promise<string[]> {
  const homes = new Map([...libraries].map(([home, { subject }]) => [subject.name, home]));
  const reader = new UsageReader(checkout, ({ subject, prefix }) => homes.get(subject.name) ?? prefix);
  const nodes = [...libraries.values()];
  const dependencies = new Set(nodes.flatMap((node) => node.dependencies.map(({ subject }) => subject.name)));

  const flags = [...folders];
  for (const node of nodes) {
    const { name } = node.subject;
    const wanted = requests.filter(({ library }) => wildcardToRegExp(library).test(name)).map(({ part }) => part);
    const needsMain = wanted.length === 0 || wanted.includes(undefined) || dependencies.has(name);
    const all = await reader.partsOf(node);
    const named = wanted.flatMap((pattern) => (pattern === undefined ? [] : partsMatching(pattern, all, name)));
    const parts = [...named, ...(needsMain ? await reader.mainPartsOf(node) : [])];
    flags.push(...(await reader.usageOf(node, parts))[kind]);
  }
  return kind === 'cflags' ? withoutRepeatedCflags(flags) : withoutRepeatedLibs(flags);
}

function partsMatching(pattern: string, parts: Part[], library: string): Part[] {
  const found = parts.filter(({ name }) => wildcardToRegExp(pattern).test(name));
  if (found.length > 0) return found;
  const names = parts.map(({ name }) => name);
  throw new NeedyError('usage', `${library} has no part "${pattern}"`, { hint: suggest(pattern, names) });
}
