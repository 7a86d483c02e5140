import type { Key } from '../cache/object-keys.js';
import { hashInputs } from '../distribution/receipt.js';
import { tagOf } from '../needs/lock-file.js';
import type { Git } from './git.js';
import type { PinnedRepository } from './source.js';

// A shared clone is a git source as a cache holds it. It has the form of a distribution, so that every Needy can list,
// verify and evict it. Its files are git's packs of the commit and of each submodule's commit, without their parents,
// the Git LFS files, and the name of the tag's object.

/** The format is among the inputs, so a new format gets new keys, and no Needy meets a format that it can't read. */
const FORMAT = 1;

export const PACKS = 'packs';
export const LARGE_FILES = 'lfs';
export const TAG_FILE = 'tag';

/** Returns the key under which caches hold a git source, and the inputs of that key. */
export function describeSharedClone(source: PinnedRepository): { key: Key; inputs: object } {
  const name = tagOf(source);
  // A commit is the same in every repository, but two repositories may have different tags of one name.
  const which = source.tagObject ? { object: source.tagObject } : { repository: source.name };
  const inputs = { format: FORMAT, commit: source.commit, ...(name && { tag: { name, ...which } }) };
  return {
    key: { namespace: '_sources/git', platform: 'any', architecture: 'any', hash: hashInputs(inputs) },
    inputs,
  };
}

/** Returns the full name of the tag that a source was pinned by, if it was pinned by a tag. */
export function tagRefOf({ ref }: PinnedRepository): string | undefined {
  return ref?.startsWith('refs/tags/') ? ref : undefined;
}

/** Lists the Git LFS files of a clone's commit: the SHA-256 of each, and the path at which the clone stores it. */
export async function largeFilesOf(git: Git): Promise<{ digest: string; file: string }[]> {
  if (!(await git.run('ls-files', ':(attr:filter=lfs)')) || !(await git.succeeds('lfs', 'version'))) return [];
  const store = /^LocalMediaDir=(.*)$/m.exec(await git.run('lfs', 'env'))![1]!;
  const digests = (await git.run('lfs', 'ls-files', '--long')).match(/^[0-9a-f]{64}/gm) ?? [];
  return digests.map((digest) => ({ digest, file: `${store}/${digest.slice(0, 2)}/${digest.slice(2, 4)}/${digest}` }));
}
