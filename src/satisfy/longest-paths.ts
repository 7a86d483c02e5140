import { memo } from '../base/memo.js';
import { lastBuildSeconds } from '../cache/build-records.js';
import type { PlannedLibrary } from '../plan/plan-library.js';

/**
 * Returns a function that gives the seconds from the start of a library's build to the end of the slowest chain of
 * builds that wait for it, going by the local cache's records. A library without a record counts as an average one.
 */
export function longestPaths(libraries: PlannedLibrary[], cache: string): (library: PlannedLibrary) => number {
  const times = new Map(libraries.map((library) => [library, lastBuildSeconds(cache, library.key)]));
  const known = [...times.values()].filter((seconds) => seconds !== undefined);
  const average = known.reduce((sum, seconds) => sum + seconds, 0) / Math.max(1, known.length);
  const waiters = new Map<PlannedLibrary, PlannedLibrary[]>();
  for (const library of libraries)
    for (const needed of [...library.dependencies, ...library.tools]) memo(waiters, needed, () => []).push(library);

  const paths = new Map<PlannedLibrary, number>();
  // Fractions of a second are noise, and would only shuffle the builds from run to run.
  const pathOf = (library: PlannedLibrary): number =>
    memo(
      paths,
      library,
      () => Math.floor(times.get(library) ?? average) + Math.max(0, ...(waiters.get(library) ?? []).map(pathOf)),
    );
  return pathOf;
}
