import { distributionObject } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import { ObjectRejected } from '../cache/rejection.js';
import { type Heading, readHeading } from '../distribution/read-distribution.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { unmetIn, withUnmet } from '../plan/second-key.js';
import { findUnmet } from '../projects/system-inputs/find-unmet.js';
import type { Run } from './run.js';

/** The origins of a distribution that a cache offers. Throws ObjectRejected if this project or machine can't use it. */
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

/** What the installed dependencies were built without. A library that is built on them shares their second key's inputs. */
export function unmetBelow({ dependencies }: PlannedLibrary, { workspace }: Run): string[] {
  return dependencies.flatMap((dependency) => {
    const status = workspace.statusOf(dependency);
    const unmet = unmetIn(status?.receipt.inputs);
    return unmet.length > 0 && workspace.holds(dependency, status) ? unmet : [];
  });
}

/**
 * Looks for a library under its key. Where the object needs something that this machine lacks, it goes on under the
 * second key, and so on. Returns what it found, if anything, and the library under the last key that it tried.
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

/** Whether a cache has, under exactly this key, a distribution that the project would accept, judged by its first bytes. */
export async function cacheHolds(cache: Cache, library: PlannedLibrary, run: Run): Promise<boolean> {
  const { key } = library;
  const judge = async (content: AsyncIterable<Buffer>): Promise<unknown> =>
    admit(library, await readHeading(content, key), cache, run);
  return (await run.caches.readFrom(cache, distributionObject(key), judge)) !== undefined;
}
