import type { LibraryResult } from '../base/events.js';
import { JobPool, settleAll } from '../base/job-pool.js';
import { memo } from '../base/memo.js';
import { formatKey } from '../cache/object-keys.js';
import { allNeededBy } from '../plan/graph.js';
import type { Plan } from '../plan/make-plan.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import type { Attainment } from './attainment.js';
import { BuildQueue } from './build-queue.js';
import type { Run } from './run.js';
import { satisfyLibrary, type Turn } from './satisfy-library.js';

/**
 * How many libraries are looked up at once. Restoring is bound by the network, not the processor, so -j doesn't apply.
 */
export const LOOKUPS_AT_ONCE = 64;

/**
 * Satisfies the wanted libraries of a plan, and whatever their builds need. All restores start at once, and each build
 * starts when its dependencies are installed. After a failure, the builds under way finish, since their results will be
 * cached. No further build starts unless `keepGoing` is set.
 */
export async function satisfyPlan(plan: Plan, run: Run, wanted = plan.libraries): Promise<LibraryResult[]> {
  const { context } = run.checkout;
  const restores = new JobPool(LOOKUPS_AT_ONCE);
  const builds = new BuildQueue(plan, run);
  const results = new Map<PlannedLibrary, Promise<LibraryResult>>();
  const resultOf = (library: PlannedLibrary): Promise<LibraryResult> => memo(results, library, () => schedule(library));
  let stopped = false;

  async function schedule(library: PlannedLibrary): Promise<LibraryResult> {
    let seconds = 0;
    builds.expect(library);
    const timed = async <T>(work: () => Promise<T>): Promise<T> => {
      const start = performance.now();
      try {
        return await work();
      } catch (error) {
        stopped ||= !run.options.keepGoing && run.options.build !== false;
        throw error;
      } finally {
        seconds += (performance.now() - start) / 1000;
      }
    };
    const turn: Turn = {
      rebuild: Boolean(run.options.force || run.options.recache) && plan.selected.includes(library),
      toRestore: (work) => restores.run(() => timed(work)),
      async toBuild(work) {
        builds.stopExpecting(library);
        // A dependency may be restored before its own dependencies are, so a build waits for the indirect ones too.
        const needed = await settleAll(allNeededBy(library).map(resultOf));
        const isBlocked =
          run.options.build !== false && needed.some(({ outcome }) => outcome === 'failed' || outcome === 'skipped');
        return builds.run(library, async () => {
          if (stopped || isBlocked) return { outcome: 'skipped' };
          run.building++;
          return timed(work).finally(() => run.building--);
        });
      },
    };
    const attainment = await satisfyLibrary(library, turn, run).catch((error: Error): Attainment => {
      context.signal.throwIfAborted();
      return { outcome: 'failed', error };
    });
    builds.stopExpecting(library);
    if (
      run.options.publish &&
      (attainment.outcome === 'restored' || attainment.outcome === 'up-to-date') &&
      wanted.includes(library)
    ) {
      run.caches.inBackground(
        import('./publish-library.js').then(({ publishLibrary }) => publishLibrary(library, run)),
      );
    }
    return finish({ ...library.subject, key: formatKey(library.key), cache: null, ...attainment, seconds });
  }

  function finish(result: LibraryResult): LibraryResult {
    context.emit({ type: 'finished', result });
    return result;
  }

  const overridden = plan.overridden.map((subject) =>
    finish({ ...subject, key: null, outcome: 'overridden', cache: null, seconds: 0 }),
  );
  await settleAll(wanted.map(resultOf));
  const satisfied = await settleAll(plan.libraries.filter((library) => results.has(library)).map(resultOf));
  await run.caches.settle();
  if (satisfied.some(({ outcome }) => outcome !== 'up-to-date')) await run.caches.tidy();
  return [...overridden, ...satisfied];
}
