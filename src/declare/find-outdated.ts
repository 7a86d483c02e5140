import { JobPool, settleAll } from '../base/job-pool.js';
import type { LibraryDefinition } from '../needs/definitions.js';
import { byRequest, FULL_HASH, nameOfCommit, readLock, requestId } from '../needs/lock-file.js';
import type { Checkout } from '../plan/checkout.js';
import { requireReachable } from '../plan/lock-guards.js';
import { selectLibraries } from '../plan/select-libraries.js';
import { findRef, listRefs } from '../sources/resolve-commit.js';
import { releasesOf } from '../sources/resolve-version.js';
import { newestIn } from '../sources/version-tags.js';
import type { Target } from '../toolchain/targets.js';

/** A library that could be updated. Each revision is given as a tag, or as a commit if it has no tag. */
export interface Outdated {
  name: string;
  requested: string;
  /** What the lock file pins, or null if the library is not pinned yet. */
  current: string | null;
  /** What `needy update` would pin. */
  wanted: string | null;
  /** The newest release, whatever the needs file asks for. */
  latest: string | null;
}

/** Many libraries come from the same git host, so only a few requests run at once. */
const QUESTIONS_AT_ONCE = 6;

/** Lists the git libraries whose pin would move on an update, or that have a newer release. It changes no file. */
export async function findOutdated(checkout: Checkout, patterns: string[], target: Target): Promise<Outdated[]> {
  const pins = byRequest(readLock(checkout.layout.lockFile).pins);
  const pool = new JobPool(QUESTIONS_AT_ONCE);

  async function examine({ name, source }: LibraryDefinition): Promise<Outdated[]> {
    if (source.kind !== 'repository') return [];
    requireReachable(source.url, checkout);
    const refs = await pool.run(() => listRefs(source.url, checkout.context));
    const releases = releasesOf(refs, name, source.url);
    const pin = pins.get(requestId({ library: name, repository: source.name, requested: source.requested }));
    const byHash = FULL_HASH.test(source.requested) ? { commit: source.requested.toLowerCase() } : undefined;
    const current = pin ?? releases.find(({ commit }) => commit === byHash?.commit) ?? byHash;
    const wanted = source.range ? newestIn(releases, source.range) : (findRef(refs, source.requested) ?? current);
    const latest = newestIn(releases);
    // A branch or an untagged commit may be ahead of every release, so only a pinned release can count as behind.
    const position = releases.findIndex(({ commit }) => commit === current?.commit);
    const isBehind = latest !== undefined && position > releases.indexOf(latest);
    if (current?.commit === wanted?.commit && !isBehind) return [];
    const [now, next, last] = [current, wanted, latest].map((found) => (found ? nameOfCommit(found) : null));
    return [{ name, requested: source.range ?? source.requested, current: now!, wanted: next!, latest: last! }];
  }

  return (await settleAll(selectLibraries(await checkout.needs(target), patterns).map(examine))).flat();
}
