import { messageOf, NeedyError } from '../base/errors.js';
import { distributionObject } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import { gitInClone } from './git.js';
import { resetClone } from './reset-clone.js';
import { restoreSharedClone } from './restore-shared-clone.js';
import { shareClone } from './share-clone.js';
import { describeSharedClone, tagRefOf } from './shared-clone.js';
import type { Fetching, PinnedRepository } from './source.js';

/**
 * Resets the clone of a source that has `share-source`. What the clone lacks comes from a cache, or else from upstream.
 * Afterwards the source is stored in the writable caches that lack it.
 */
export async function checkOutShared(source: PinnedRepository, fetching: Fetching): Promise<void> {
  const found = (await fromClone(source, fetching)) ?? (await fromCaches(source, fetching));
  await shareClone(source, found?.clones ?? (await resetClone(source, fetching)), found?.cache, fetching);
}

interface Found {
  clones: string[];
  cache?: Cache;
}

async function fromClone(source: PinnedRepository, fetching: Fetching): Promise<Found | undefined> {
  const git = gitInClone({ directory: fetching.directory }, fetching.context);
  const { stdout } = await git.attempt(['rev-parse', '--verify', `${tagRefOf(source) ?? source.commit}^{commit}`]);
  if (stdout.trim() !== source.commit) return undefined;
  return unlessGitFails(fetching, async () => ({ clones: await resetClone(source, { ...fetching, offline: true }) }));
}

function fromCaches(source: PinnedRepository, fetching: Fetching): Promise<Found | undefined> {
  const { caches, named } = fetching;
  const name = distributionObject(describeSharedClone(source).key);
  return unlessGitFails(fetching, async () => {
    const read = await caches.read(name, caches.tiers(name, named), (content) =>
      restoreSharedClone(content, source, fetching),
    );
    return read && { clones: await resetClone(source, { ...fetching, offline: true }), cache: read.cache };
  });
}

/** A way to the source that fails costs only time, since upstream is still to be tried. */
async function unlessGitFails<T>({ context }: Fetching, work: () => Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof NeedyError) || error.code !== 'source') throw error;
    context.emit({ type: 'detail', message: [messageOf(error), ...(error.detail ?? [])].join('\n') });
    return undefined;
  }
}
