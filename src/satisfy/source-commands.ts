import { NeedyError } from '../base/errors.js';
import { isDirectory, namesIn, remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import { writeDevMode } from '../needs/dev-mode.js';
import { universalDirectory } from '../needs/layout.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import type { Product } from '../projects/products.js';
import { syncClone } from '../sources/sync-clone.js';
import { readStamp, sourceIdOf, updateStamp } from '../workspace/source-stamp.js';
import { variantOf } from '../workspace/workspace.js';
import { ensureSource, fetchingFor, resetSource, takingOverSource } from './build/prepare-source.js';
import { withBuild } from './build/with-build.js';
import type { Run } from './run.js';

// Each of these returns what to tell the user.

export function initialize(library: PlannedLibrary, run: Run): Promise<string> {
  return run.workspace.withLock(library.subject, async () => {
    await (library.isDev ? ensureSource : resetSource)(library, run);
    return library.isDev
      ? 'in dev mode, so its source is left as it is'
      : `a clean source is in ${library.sourceFolder}`;
  });
}

export interface CleanOptions {
  buildOnly: boolean;
  force: boolean;
  universal: string | undefined;
}

/** The user's own checkout is never reset, and a source that was never fetched is clean enough. */
export function clean(
  library: PlannedLibrary,
  run: Run,
  { buildOnly, force, universal }: CleanOptions,
): Promise<string> {
  const { workspace, checkout } = run;
  const { subject, prefix } = library;
  return workspace.withLock(subject, async () => {
    if (library.plugins.size > 0 && namesIn(library.sourceFolder).length > 0) await cleanByPlugin(library, run, force);
    for (const folder of [
      prefix,
      ...(universal ? [universalDirectory(checkout.layout, subject.name, universal)] : []),
    ]) {
      await workspace.discardInstallation({ subject, prefix: folder });
      fs.mkdirSync(folder, { recursive: true });
    }
    remove(workspace.pathOf(subject.name, 'work', variantOf(library)));
    if (buildOnly || library.isOwnCheckout || namesIn(library.sourceFolder).length === 0) return 'its build is cleaned';
    await resetSource(library, run, { discardEdits: force });
    return 'its build and source are cleaned';
  });
}

export function fetchIfNeeded(library: PlannedLibrary, run: Run): Promise<void> {
  return run.workspace.withLock(library.subject, () => ensureSource(library, run));
}

export function setDevMode(
  name: string,
  mode: { enabled: boolean; path?: string | undefined },
  run: Run,
): Promise<void> {
  // All libraries share one file.
  return run.workspace.withLock({ name: '.needy', target: '' }, () => writeDevMode(run.checkout.layout, name, mode));
}

export function synchronize(library: PlannedLibrary, run: Run): Promise<string> {
  const { source, subject } = library;
  return run.workspace.withLock(subject, async () => {
    if (library.isOwnCheckout) return 'it is built from your own checkout, which is left as it is';
    if (source.kind !== 'repository') {
      throw new NeedyError('usage', `${subject.name} has no git source to synchronize`, {
        hint: `"needy clean -f ${subject.name}" discards your changes and fetches it again`,
      });
    }
    await ensureSource(library, run);
    await syncClone(source, readStamp(library, run)?.commit, fetchingFor(library, run));
    updateStamp(library, run, { commit: source.commit, fingerprint: sourceIdOf(library) });
    return `at ${source.commit.slice(0, 12)}, with your changes`;
  });
}

async function cleanByPlugin(library: PlannedLibrary, run: Run, discardEdits: boolean): Promise<void> {
  const { choosePlugin } = await import('../projects/plugin.js');
  const { cleanProducts } = await import('../projects/products.js');
  const work = (): Promise<void> =>
    withBuild(library, run, 'source', async (build) => {
      const plugin = isDirectory(build.setup.root) && (await choosePlugin(build));
      if (plugin) await cleanProducts(build, plugin);
    });
  await (library.isDev ? work() : takingOverSource(library, run, work, { discardEdits }));
}

/** What a plugin finds in a clean source. */
export async function listProducts(
  library: PlannedLibrary,
  run: Run,
): Promise<{ plugin: string; products: Product[] }> {
  const { choosePlugin, withPluginIn } = await import('../projects/plugin.js');
  const { discoverProducts } = await import('../projects/products.js');
  await initialize(library, run);
  return run.workspace.withLock(library.subject, () =>
    withBuild(library, run, 'source', async (build) => {
      const plugin = await choosePlugin(build);
      if (plugin)
        return { plugin, products: await withPluginIn(build, plugin, (loaded) => discoverProducts(loaded, build)) };
      throw new NeedyError('usage', `no plugin builds ${library.subject.name}`, {
        hint: 'give it a "type" that "needy plugins list" shows',
      });
    }),
  );
}
