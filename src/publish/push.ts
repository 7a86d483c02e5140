import { NeedyError } from '../base/errors.js';
import type { Subject } from '../base/events.js';
import { JobPool, settleAll } from '../base/job-pool.js';
import { distributionObject, formatKey } from '../cache/object-keys.js';
import type { Tier } from '../cache/tiers.js';
import type { CacheSpec } from '../config/cache-spec.js';
import type { Plan } from '../plan/make-plan.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { publishLibrary } from '../satisfy/publish-library.js';
import type { Run } from '../satisfy/run.js';
import { requireDestinations, wasDelivered } from './prebuild.js';

const PUSHES_AT_ONCE = 8;

export interface Pushed extends Subject {
  key: string;
  outcome: 'uploaded' | 'present' | 'not-built' | 'failed';
}

/**
 * Uploads what the workspace or the local cache has, to `destination` or else to every writable shared cache. It builds
 * nothing.
 */
export function push(plan: Plan, run: Run, destination: CacheSpec | undefined, replace: boolean): Promise<Pushed[]> {
  if (!destination) requireDestinations(plan.libraries, run);
  else if (destination.options['read-only'])
    throw new NeedyError('usage', `${destination.origin} marks that cache read-only`);

  async function pushOne(library: PlannedLibrary): Promise<Pushed['outcome']> {
    const tiersOf = (keyed: PlannedLibrary): Tier[] =>
      destination ? [run.caches.tier(distributionObject(keyed.key), destination, true)] : run.destinationsOf(keyed);
    if (!(await publishLibrary(library, run, tiersOf, replace))) return 'not-built';
    const deliveries = run.deliveries.get(library.subject) ?? [];
    if (!deliveries.every(({ cache }) => wasDelivered(library, cache.id, run))) return 'failed';
    return deliveries.some(({ outcome }) => outcome === 'stored') ? 'uploaded' : 'present';
  }
  const pool = new JobPool(PUSHES_AT_ONCE);
  return settleAll(
    plan.libraries.map(async (library) => ({
      ...library.subject,
      key: formatKey(library.key),
      outcome: await pool.run(() => pushOne(library)),
    })),
  );
}
