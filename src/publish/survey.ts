import type { Subject } from '../base/events.js';
import { JobPool, settleAll } from '../base/job-pool.js';
import { formatKey } from '../cache/object-keys.js';
import { allNeededBy } from '../plan/graph.js';
import type { Plan } from '../plan/make-plan.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { cacheServes } from '../satisfy/admission.js';
import type { Run } from '../satisfy/run.js';
import { LOOKUPS_AT_ONCE } from '../satisfy/satisfy-plan.js';

export interface Survey {
  libraries: (Subject & {
    key: string;
    dependencies: string[];
    missing: boolean;
    cache: string | null;
    wave: number | null;
  })[];
  /** The missing libraries, in waves. A library depends only on cached libraries and on libraries of earlier waves. */
  waves: (Subject & { key: string })[][];
}

/**
 * Finds the libraries that no shared cache holds. Other machines can't read the local cache, so the local cache counts
 * only if no shared cache is configured.
 */
export async function survey(plan: Plan, run: Run): Promise<Survey> {
  async function locate(library: PlannedLibrary): Promise<string | null> {
    const tiers = run.tiersOf(library);
    const shared = run.caches.shared(tiers);
    for (const { cache } of shared.length > 0 ? shared : tiers)
      if (await cacheServes(cache, library, run)) return cache.label;
    return null;
  }
  const lookups = new JobPool(LOOKUPS_AT_ONCE);
  const found = await settleAll(plan.libraries.map((library) => lookups.run(() => locate(library))));

  const waves: Survey['waves'] = [];
  const waveOf = new Map<PlannedLibrary, number>();
  const libraries = plan.libraries.map((library, index) => {
    const entry = { ...library.subject, key: formatKey(library.key) };
    const cache = found[index] ?? null;
    const wave = cache ? null : 1 + Math.max(-1, ...allNeededBy(library).map((needed) => waveOf.get(needed) ?? -1));
    if (wave !== null) {
      waveOf.set(library, wave);
      (waves[wave] ??= []).push(entry);
    }
    return {
      ...entry,
      dependencies: library.dependencies.map(({ subject }) => subject.name),
      missing: !cache,
      cache,
      wave,
    };
  });
  return { libraries, waves };
}
