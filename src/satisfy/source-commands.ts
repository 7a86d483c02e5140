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

// The work behind the commands that act on a library's source. A returned text is a message for the user.

/** Puts a clean source in the workspace, for `needy init`. In dev mode, an existing source is left as it is. */
export function initialize(library: PlannedLibrary, run: Run): Promise<string> {
  return run.workspace.withLock(library.subject, async () => {
    await (library.isDev ? ensureSource : resetSource)(library, run);
    return library.isDev
      ? 'in dev mode, so its source is left as it is'
      : `a clean source is in ${library.sourceFolder}`;
  });
}

/** The options of `needy clean`. */
export interface CleanOptions {
  buildOnly: boolean;
  force: boolean;
  universal: string | undefined;
}

/**
 * Empties a library's build directory and resets its source, for `needy clean`. The source is not reset if it is the
 * user's own checkout, or if it was never fetched.
 */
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
      ...(universal ? [universalDirectory(checkout.layout, subject.name, universal, library.target)] : []),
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

/** Takes the library's lock, and fetches the source if it is absent or of another version. */
export function fetchIfNeeded(library: PlannedLibrary, run: Run): Promise<void> {
  return run.workspace.withLock(library.subject, () => ensureSource(library, run));
}

/** Turns dev mode on or off for a library. */
export function setDevMode(
  name: string,
  mode: { enabled: boolean; path?: string | undefined },
  run: Run,
): Promise<void> {
  // One file holds the dev mode of all libraries, so this takes a lock that all of them share.
  return run.workspace.withLock({ name: '.needy', target: '' }, () => writeDevMode(run.checkout.layout, name, mode));
}

/** Moves a library's git source to its declared commit and keeps the user's changes, for `needy dev sync`. */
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

/** Returns the plugin that builds a library, and the products that the plugin finds in a clean source. */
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
