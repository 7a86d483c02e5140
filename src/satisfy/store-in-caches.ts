import { isSystemError, messageOf } from '../base/errors.js';
import { distributionObject } from '../cache/object-keys.js';
import { addCounters } from '../cache/statistics.js';
import { recordBuild } from '../distribution/record-build.js';
import { remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import type { Built } from './build/build-from-source.js';
import { sign, upload } from './publish-library.js';
import type { Run } from './run.js';

/**
 * Packs a fresh build and stores it in the caches. The library is installed by now, so a failure here is only a
 * warning, unless `strict-cache` is set.
 */
export async function storeInCaches(
  library: PlannedLibrary,
  built: Built,
  run: Run,
  { replace }: { replace: boolean },
): Promise<void> {
  const { settings, context } = run.checkout;
  const destinations = run.destinationsOf(library);
  if (!run.caches.local && destinations.length === 0) return;
  if (built.unshared)
    return context.emit({ type: 'notice', message: `${library.subject.name}: not stored, because ${built.unshared}` });

  run.enter(library.subject, 'storing');
  const file = run.workspace.temporary();
  const { signature, refusal } = sign(library, built, run);
  try {
    await built.packer!.finish(built.receipt, signature, file);
  } catch (error) {
    if (!isSystemError(error) || settings['strict-cache']) throw error;
    remove(file);
    return run.warn(library.subject, `not stored: ${messageOf(error)}`);
  }
  await storeLocally(library, built, file, run, replace);
  run.caches.inBackground(
    upload(library, { file, signature, refusal, replace }, destinations, run).finally(() => remove(file)),
  );
}

async function storeLocally(
  { key }: PlannedLibrary,
  built: Built,
  file: string,
  run: Run,
  replace: boolean,
): Promise<void> {
  const { local } = run.caches;
  if (!local) return;
  const deliveries = await run.caches.write(distributionObject(key), file, [{ cache: local, writable: true }], {
    replace,
  });
  if (!recordBuild(deliveries, key, built)) return;
  addCounters(run.counters, {
    'installed-bytes': built.entries.reduce((sum, { size }) => sum + size, 0),
    'packed-bytes': fs.statSync(file).size,
  });
}
