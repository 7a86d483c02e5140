import { NeedyError } from '../base/errors.js';
import { settleAll } from '../base/job-pool.js';
import { formatKey } from '../cache/object-keys.js';
import { hasDebugInformation } from '../needs/profile.js';
import { isPrebuilt } from '../needs/uses-compiler.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { withUnmet } from '../plan/second-key.js';
import { isUpToDate } from '../workspace/is-up-to-date.js';
import type { Attainment } from './attainment.js';
import type { Run } from './run.js';

/** How the scheduler lets one library proceed: whether it must be built again, and when it may restore or build. */
export interface Turn {
  rebuild: boolean;
  toRestore<T>(work: () => Promise<T>): Promise<T>;
  /** Runs `work` once the library's dependencies are satisfied and there is room for another build. */
  toBuild(work: () => Promise<Attainment>): Promise<Attainment>;
}

const UP_TO_DATE: Attainment = { outcome: 'up-to-date' };

/** A turn that never waits. The repair of a dependency uses it, because the waiting build already has a turn. */
const AT_ONCE: Turn = { rebuild: false, toRestore: (work) => work(), toBuild: (work) => work() };

/**
 * How often a build's dependencies are repaired before Needy gives up. Another run with other flags may replace a
 * dependency between its repair and the build, but is unlikely to do so this many times.
 */
const REPAIRS = 8;

/** Brings one library up to date by the cheapest route. */
export async function satisfyLibrary(library: PlannedLibrary, turn: Turn, run: Run): Promise<Attainment> {
  const isCurrent = async (): Promise<boolean> =>
    !turn.rebuild && isUpToDate(library, run.workspace, run.options.requireChecked);
  // The check is repeated under the lock, because another process may have done the work while this one waited.
  const locked = <T>(work: () => Promise<T>): Promise<T | Attainment> =>
    run.workspace.withLock<T | Attainment>(library.subject, async () => ((await isCurrent()) ? UP_TO_DATE : work()));

  // No cache has a library that is in dev mode or is built on such a library. Whether the second kind is up to date is
  // known only after the dev build has run, so both kinds go straight to `toBuild`.
  const restsOnDev = library.isDev || run.workspace.devDigestsBelow(library).length > 0;
  if (!restsOnDev && (await isCurrent())) return UP_TO_DATE;
  const mayRestore = !turn.rebuild && !restsOnDev;
  const found = mayRestore ? await turn.toRestore(() => locked(() => restore(library, run))) : library;
  if ('outcome' in found) return found;
  return turn.toBuild(() =>
    repairingDependencies(run, () => locked(() => buildAndStore(found, turn, mayRestore, run))),
  );
}

async function restore(library: PlannedLibrary, run: Run): Promise<Attainment | PlannedLibrary> {
  const status = run.workspace.statusOf(library);
  if (status && run.workspace.holds(library, status) && !run.workspace.isOnDisk(library, status))
    await (await import('../workspace/installation-check.js')).discardIfDamaged(library, run);
  const copied =
    !run.caches.local && (await (await import('./restore-from-sibling.js')).restoreFromSibling(library, run));
  const found = copied || (await (await import('./restore-from-caches.js')).restoreFromCaches(library, run));
  if ('outcome' in found && hasDebugInformation(library.choices.buildType) && !run.options.requireChecked)
    await (await import('./fetch-sources.js')).fetchForDebugger(library, run);
  return found;
}

/** Runs a build. If a dependency doesn't match its key, installs that dependency again and retries the build. */
async function repairingDependencies(run: Run, build: () => Promise<Attainment>): Promise<Attainment> {
  const { UnsoundDependencies } = await import('./build/clean-build.js');
  const { discardIfDamaged } = await import('../workspace/installation-check.js');
  for (let repairs = 0; ; repairs++) {
    try {
      return await build();
    } catch (error) {
      if (!(error instanceof UnsoundDependencies) || repairs >= REPAIRS) throw error;
      // The build's lock has been released by now. That matters because the dependency may be the same library built
      // for another target, which has the same lock.
      for (const dependency of error.libraries.toReversed()) {
        await run.workspace.withLock(dependency.subject, () => discardIfDamaged(dependency, run));
        await satisfyLibrary(dependency, AT_ONCE, run).finally(() => run.enter(dependency.subject, 'queued'));
      }
    }
  }
}

async function buildAndStore(missed: PlannedLibrary, turn: Turn, mayRestore: boolean, run: Run): Promise<Attainment> {
  const { cacheHolds, followUnmet, unmetBelow } = await import('./admission.js');
  // The dependencies are installed only by this point. If any has a second key, this library gets a second key too.
  let library = withUnmet(missed, unmetBelow(missed, run));
  // A prebuilt library has one key in all profiles, so another profile may have stored it meanwhile.
  const { local } = run.caches;
  const isStored = async (): Promise<boolean> =>
    isPrebuilt(library.definition) && local !== undefined && cacheHolds(local, library, run);
  if (mayRestore && (library !== missed || (await isStored()))) {
    const found = await restore(library, run);
    if ('outcome' in found) return found;
    library = found;
  } else if (turn.rebuild && !library.isDev) {
    const isHeld = async (keyed: PlannedLibrary): Promise<boolean> =>
      (await settleAll(run.tiersOf(keyed).map(({ cache }) => cacheHolds(cache, keyed, run)))).every(Boolean);
    ({ library } = await followUnmet(missed, run, isHeld));
    library = withUnmet(library, unmetBelow(missed, run));
  }
  // Another profile with the same key may have built the library while this one waited for its turn.
  const copied = mayRestore && (await (await import('./restore-from-sibling.js')).restoreFromSibling(library, run));
  if (copied) return copied;
  if (run.options.build === false) {
    throw new NeedyError('not-cached', `no cache holds ${formatKey(library.key)}`, {
      hint: 'without --no-build, it would be built',
    });
  }

  const { buildFromSource } = await import('./build/build-from-source.js');
  const { storeInCaches } = await import('./store-in-caches.js');
  const built = await buildFromSource(library, run, async () => {
    const reason = turn.rebuild
      ? 'that was asked for'
      : await (await import('./explain.js')).reasonForBuild(library, run);
    run.checkout.context.emit({ type: 'reason', subject: library.subject, reason });
  });
  await storeInCaches(library, built, run, { replace: turn.rebuild && Boolean(run.options.recache) });
  if (library.definition.isBuildTool) await (await import('./share-installation.js')).shareInstallation(library, run);
  return { outcome: 'built' };
}
