import { messageOf, NeedyError } from '../base/errors.js';
import type { Subject } from '../base/events.js';
import { JobPool, settleAll } from '../base/job-pool.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { fetchSource } from '../sources/fetch-source.js';
import { withEachDownload } from '../sources/unpack-archives.js';
import { ensureSource, fetchingFor, takingOverSource } from './build/prepare-source.js';
import type { Run } from './run.js';

/** The limit is low, so that Needy doesn't flood a forge that hosts many of the sources. */
const FETCHES_AT_ONCE = 6;

/**
 * Fetches the sources so that a later build needs no network. Downloads go into the caches, and clones into the
 * workspace. A source that fails has an `error` in its result, and doesn't stop the others.
 */
export function fetchSources(
  libraries: PlannedLibrary[],
  run: Run,
): Promise<(Subject & { source: string; error?: Error })[]> {
  const pool = new JobPool(FETCHES_AT_ONCE);
  const attempt = async (library: PlannedLibrary): Promise<Subject & { source: string; error?: Error }> => {
    const result = { ...library.subject, source: library.source.kind };
    try {
      await pool.run(() => run.workspace.withLock(library.subject, () => fetchOne(library, run)));
      return result;
    } catch (error) {
      run.checkout.context.signal.throwIfAborted();
      return { ...result, error: error as Error };
    } finally {
      run.enter(library.subject, 'queued');
    }
  };
  return settleAll(libraries.map(attempt));
}

async function fetchOne(library: PlannedLibrary, run: Run): Promise<void> {
  const { source } = library;
  if (source.kind === 'directory' || (library.isDev && source.kind === 'repository')) return;
  run.enter(library.subject, 'fetching');
  if (source.kind === 'repository')
    return takingOverSource(library, run, () => fetchSource(source, fetchingFor(library, run)));

  const downloads = source.kind === 'download' ? [source] : source.downloads;
  await withEachDownload(downloads, fetchingFor(library, run), () => Promise.resolve());
  const { local, health } = run.caches;
  if (local && health.takesWrites(local)) return;
  throw new NeedyError('cache', 'its download could not be kept', {
    hint: 'downloads are kept in the local cache, so that must be on and writable',
  });
}

/** Gets the source of a restored library that has debug information. The library works without it, so a failure is only a notice. */
export async function fetchForDebugger(library: PlannedLibrary, run: Run): Promise<void> {
  const { subject } = library;
  const { context } = run.checkout;
  try {
    await ensureSource(library, run);
  } catch (error) {
    context.signal.throwIfAborted();
    const message = `${subject.name}: a debugger won't find its source until "needy init ${subject.name}" can fetch it: ${messageOf(error)}`;
    context.emit({ type: 'notice', message });
  }
}
