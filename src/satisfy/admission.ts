import { distributionObject } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import { ObjectRejected } from '../cache/rejection.js';
import { type Heading, readHeading } from '../distribution/read-distribution.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { unmetIn, withUnmet } from '../plan/second-key.js';
import { findUnmet } from '../projects/system-inputs/find-unmet.js';
import type { Run } from './run.js';

/**
 * Decides whether to accept a distribution that a cache offers, and returns its origins. Throws ObjectRejected if this
 * project or this machine can't use the distribution.
 */
export function admit(library: PlannedLibrary, heading: Heading, cache: Cache, run: Run): string[] {
  const { key, needs } = library;
  const origins = run.trustOf(library).admit(key, heading, cache);
  const { checked, system } = heading.receipt;
  if (!checked && (needs.strictInputs || run.options.requireChecked))
    throw new ObjectRejected('unchecked', 'it was built, or built on something, without the checks of this Needy');
  if (!system) return origins;

  const refuse = (unmet: string[], why: string): void => {
    if (unmet.length > 0) throw new ObjectRejected('unmet', `it was built with ${unmet.join(', ')}, ${why}`, unmet);
  };
  refuse(findUnmet(system.requirements, library.searchSystem()), 'which this machine lacks');
  refuse(needs.strictInputs ? system.undeclared : [], 'which "strict-inputs" forbids');
  const known = unmetIn(library.inputs);
  refuse(
    unmetBelow(library, run).filter((name) => !known.includes(name)),
    'and its installed dependencies were not',
  );
  return origins;
}

/**
 * Returns the system requirements that the library's installed dependencies were built without. A library that is built
 * on those dependencies has the same names in its own second key.
 */
export function unmetBelow({ dependencies }: PlannedLibrary, { workspace }: Run): string[] {
  return dependencies.flatMap((dependency) => {
    const status = workspace.statusOf(dependency);
    const unmet = unmetIn(status?.receipt.inputs);
    return unmet.length > 0 && workspace.holds(dependency, status) ? unmet : [];
  });
}

/**
 * Calls `look` for a library under its key. If the cached object needs something that this machine lacks, `look` is
 * called again under the second key, which names what is lacking, and so on. Returns what `look` found, if anything,
 * and the library with the last key that was tried.
 */
export async function followUnmet<T>(
  first: PlannedLibrary,
  run: Run,
  look: (library: PlannedLibrary) => Promise<T | undefined | false>,
  health = run.caches.health,
): Promise<{ library: PlannedLibrary; found: T | undefined }> {
  for (let library = first; ;) {
    const found = await look(library);
    if (found) return { library, found };
    const name = distributionObject(library.key);
    const rejections = run.tiersOf(library).map(({ cache }) => health.rejectionOf(name, cache));
    const unmet = rejections.find((rejection) => rejection?.reason === 'unmet')?.unmet ?? [];
    const next = withUnmet(library, [...unmet, ...unmetBelow(library, run)]);
    if (next === library) return { library, found: undefined };
    library = next;
  }
}

/** Whether a restore on this machine would find the library in the cache, under its first key or a second one. */
export async function cacheServes(cache: Cache, library: PlannedLibrary, run: Run): Promise<boolean> {
  return (await followUnmet(library, run, (keyed) => cacheHolds(cache, keyed, run))).found ?? false;
}

/**
 * Whether a cache has a distribution that the project would accept, under exactly this key. Only the start of the
 * distribution is read.
 */
export async function cacheHolds(cache: Cache, library: PlannedLibrary, run: Run): Promise<boolean> {
  const { key } = library;
  const judge = async (content: AsyncIterable<Buffer>): Promise<unknown> =>
    admit(library, await readHeading(content, key), cache, run);
  return (await run.caches.readFrom(cache, distributionObject(key), judge)) !== undefined;
}
