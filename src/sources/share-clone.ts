import { isSystemError, messageOf, NeedyError } from '../base/errors.js';
import { settleAll } from '../base/job-pool.js';
import { distributionObject } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import type { Tier } from '../cache/tiers.js';
import { readHeading } from '../distribution/read-distribution.js';
import { remove } from '../host/files.js';
import { tagOf } from '../needs/lock-file.js';
import { gitInClone } from './git.js';
import { isPinnedTag, isStandInTag } from './is-pinned-tag.js';
import { packSharedClone } from './pack-shared-clone.js';
import { parseListing } from './resolve-commit.js';
import { describeSharedClone } from './shared-clone.js';
import type { Fetching, PinnedRepository } from './source.js';

/**
 * Stores a git source in each writable cache that lacks it, except `origin`, which it has just come from. `clones` are
 * the folders of the clean clone and of its submodules. Uploads go on in the background, so that the build need not wait.
 */
export async function shareClone(
  source: PinnedRepository,
  clones: string[],
  origin: Cache | undefined,
  fetching: Fetching,
): Promise<void> {
  const { caches, context } = fetching;
  const { key } = describeSharedClone(source);
  const name = distributionObject(key);
  const writable = caches.tiers(name, fetching.named).filter((tier) => tier.writable && tier.cache !== origin);
  const holds = ({ cache }: Tier): Promise<unknown> =>
    caches.readFrom(cache, name, (content) => readHeading(content, key));
  const held = await settleAll(writable.map(holds));
  const lacking = writable.filter(({ cache }, index) => !held[index] && caches.health.takesWrites(cache));
  if (lacking.length === 0) return;

  const file = fetching.temporary();
  const giveUp = (why: string): void => {
    remove(file);
    context.emit({ type: 'warning', message: `the source from ${source.name} is stored in no cache: ${why}` });
  };
  try {
    const fault = await faultOfTag(source, fetching);
    if (fault) return giveUp(fault);
    await packSharedClone(source, clones, file, fetching);
  } catch (error) {
    context.signal.throwIfAborted();
    if (!isSystemError(error) && !(error instanceof NeedyError)) throw error;
    return giveUp(messageOf(error));
  }
  caches.inBackground(caches.write(name, file, lacking).finally(() => remove(file)));
}

/** Says why other machines must not get the clone's tag, if there is such a reason. */
async function faultOfTag(source: PinnedRepository, fetching: Fetching): Promise<string | undefined> {
  const { directory, offline, context } = fetching;
  const name = tagOf(source);
  if (name === undefined) return undefined;
  const { url, commit } = source;
  const [git, ref] = [gitInClone({ directory, url, offline }, context), `refs/tags/${name}`];
  const object = await git.run('rev-parse', ref);
  if (!(await isPinnedTag(git, object, source)))
    return `its tag ${name} is not the one that needs.lock pins; "needy update" pins the present one`;
  if (!(await isStandInTag(git, object, source))) return undefined;
  // A stand-in is right for a tag that was moved or deleted, but not for a tag that merely could not be fetched.
  const { status, stdout } = await git.attempt(['ls-remote', 'origin', ref, `${ref}^{}`]);
  const isUpstreams = stdout.includes(object) || parseListing(stdout).get(ref) !== commit;
  return status === 0 && isUpstreams ? undefined : `its tag ${name} could not be fetched`;
}
