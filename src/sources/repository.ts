import path from 'node:path';
import { emptyDirectory, isDirectory } from '../host/files.js';
import { gitInClone } from './git.js';
import { resetClone } from './reset-clone.js';
import type { Fetching, PinnedRepository } from './source.js';

/**
 * Makes the source folder a clean checkout of the pinned commit. The clone stays in that folder, so building the same
 * commit again needs no network.
 */
export async function checkOutRepository(source: PinnedRepository, fetching: Fetching): Promise<void> {
  const { directory, offline, context } = fetching;
  const git = gitInClone({ directory, url: source.url, offline }, context);
  const reset = fetching.sharesSource ? (await import('./check-out-shared.js')).checkOutShared : resetClone;
  if (isDirectory(path.join(directory, '.git'))) {
    try {
      return void (await reset(source, fetching));
    } catch (error) {
      // An interrupted run can leave a clone in any state, so after a failure Needy starts again with a new clone.
      if (offline || context.signal.aborted) throw error;
    }
  }
  emptyDirectory(directory);
  await git.run('init', '--quiet', ...(source.commit.length === 64 ? ['--object-format=sha256'] : []));
  await reset(source, fetching);
}
