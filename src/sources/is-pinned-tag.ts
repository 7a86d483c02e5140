import { tagOf } from '../needs/lock-file.js';
import type { Git } from './git.js';
import { standInTag } from './seal-clone.js';
import type { PinnedRepository } from './source.js';

/** Whether a git object may serve as a source's tag. No commit's hash covers a tag, so it needs a check of its own. */
export async function isPinnedTag(git: Git, object: string, source: PinnedRepository): Promise<boolean> {
  const { commit, tagObject } = source;
  if (object === commit) return (tagObject ?? commit) === commit;
  const target = await git.attempt(['rev-parse', '--verify', '--quiet', `${object}^{commit}`]);
  if (target.stdout.trim() !== commit) return false;
  // A lock that was written before `share-source` was set has only the tag's name, which `git describe` prints.
  if (!tagObject) return (await textOf(git, object)).split('\n')[2] === `tag ${tagOf(source)}`;
  return object === tagObject || (tagObject !== commit && (await isStandInTag(git, object, source)));
}

/** Whether a git object is the tag that Needy makes in place of one that it can't fetch. */
export async function isStandInTag(git: Git, object: string, { ref, commit }: PinnedRepository): Promise<boolean> {
  return (await textOf(git, object)) === (await standInTag(git, ref!, commit));
}

async function textOf(git: Git, tag: string): Promise<string> {
  return (await git.attempt(['cat-file', 'tag', tag])).stdout;
}
