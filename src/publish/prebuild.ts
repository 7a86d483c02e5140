import { NeedyError } from '../base/errors.js';
import type { LibraryResult } from '../base/events.js';
import { JobPool, settleAll } from '../base/job-pool.js';
import { distributionObject, formatKey } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import { idOf } from '../plan/graph.js';
import type { Plan } from '../plan/make-plan.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { cacheServes } from '../satisfy/admission.js';
import type { Run } from '../satisfy/run.js';
import { LOOKUPS_AT_ONCE, satisfyPlan } from '../satisfy/satisfy-plan.js';

export interface Prebuilt {
  results: (LibraryResult & { uploaded: string[] })[];
  /** The libraries that some shared cache still lacks. */
  incomplete: PlannedLibrary[];
}

/**
 * Builds and uploads the libraries of the plan that the writable shared caches lack. A library that those caches
 * already hold is restored only if another library's build needs it.
 */
export async function prebuild(plan: Plan, run: Run): Promise<Prebuilt> {
  requireDestinations(plan.libraries, run);
  const lookups = new JobPool(LOOKUPS_AT_ONCE);
  const isRebuilt = (library: PlannedLibrary): boolean =>
    Boolean(run.options.recache) && plan.selected.includes(library);
  const lackingFor = async (library: PlannedLibrary): Promise<string[]> => {
    const caches = run.destinationsOf(library).map(({ cache }) => cache);
    const held = await settleAll(
      caches.map(async (cache) => !isRebuilt(library) && lookups.run(() => cacheServes(cache, library, run))),
    );
    return caches.filter((_, index) => !held[index]).map(({ id }) => id);
  };
  const lacking = new Map(
    await settleAll(plan.libraries.map(async (library) => [library, await lackingFor(library)] as const)),
  );

  // If every cache that lacks a library has failed, the build could not be uploaded, so it is skipped.
  const wanted = plan.libraries.filter((library) =>
    run
      .destinationsOf(library)
      .some(({ cache }) => lacking.get(library)!.includes(cache.id) && !run.caches.health.hasFailed(cache)),
  );
  const satisfied = await satisfyPlan(plan, run, wanted);

  const results = plan.libraries.map((library) => {
    const { subject } = library;
    const uploaded = (run.deliveries.get(library.subject) ?? [])
      .filter(({ outcome }) => outcome === 'stored')
      .map(({ cache }) => cache.label);
    const result = satisfied.find((each) => idOf(each) === idOf(subject));
    const held = untouched(library, lacking.get(library)!.length === 0, run);
    return { ...held, ...result, cache: result?.cache ?? (result?.outcome === 'built' ? null : held.cache), uploaded };
  });
  return {
    results,
    incomplete: plan.libraries.filter(
      (library) => !lacking.get(library)!.every((id) => wasDelivered(library, id, run)),
    ),
  };
}

export function requireDestinations(libraries: PlannedLibrary[], run: Run): void {
  if (libraries.length === 0 || libraries.some((library) => run.destinationsOf(library).length > 0)) return;
  throw new NeedyError('usage', 'there is no shared cache to write to', {
    hint: 'list one in "build-caches", in the needs file or in .needyconfig',
  });
}

function untouched(library: PlannedLibrary, isHeld: boolean, run: Run): LibraryResult {
  const cache = isHeld ? run.destinationsOf(library)[0]?.cache.label : undefined;
  return {
    ...library.subject,
    key: formatKey(library.key),
    outcome: cache ? 'up-to-date' : 'skipped',
    cache: cache ?? null,
    seconds: 0,
  };
}

/**
 * Whether the cache holds a usable object of the library after this run's uploads. An upload that found an object
 * already there doesn't count if this run rejected that object.
 */
export function wasDelivered(library: PlannedLibrary, cacheId: string, run: Run): boolean {
  const { key } = run.workspace.asInstalled(library, run.workspace.statusOf(library));
  const isRefused = (cache: Cache): boolean =>
    ![undefined, 'unmet'].includes(run.caches.health.rejectionOf(distributionObject(key), cache)?.reason);
  return (run.deliveries.get(library.subject) ?? []).some(
    ({ cache, outcome }) => cache.id === cacheId && outcome !== 'failed' && !isRefused(cache),
  );
}
