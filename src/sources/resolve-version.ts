import semver from 'semver';
import type { Context } from '../base/context.js';
import type { LibraryDefinition, RepositoryDefinition } from '../needs/definitions.js';
import { findRef, listRefs, type Resolution } from './resolve-commit.js';
import { newestIn, projectNames, type Release, releasesAmong } from './version-tags.js';

export type TaggedRelease = Release & Resolution;

/** Returns the releases among a repository's refs, newest first, each with its commit. */
export function releasesOf(refs: Map<string, string>, library: string, url: string): TaggedRelease[] {
  const tags = [...refs.keys()].flatMap((ref) => /^refs\/tags\/(.+)/.exec(ref)?.[1] ?? []);
  return releasesAmong(tags, projectNames(library, url)).map((release) => {
    const ref = `refs/tags/${release.tag}`;
    return { ...release, ref, commit: refs.get(ref)! };
  });
}

/** Asks the repository for its highest tag within the range. */
export async function resolveVersion(
  { name, error }: LibraryDefinition,
  { url, range }: RepositoryDefinition,
  context: Context,
): Promise<Resolution> {
  if (!semver.validRange(range))
    throw error(['version'], 'is not a version range', 'write it like ^1.2; a tag or a branch goes in "commit"');
  const refs = await listRefs(url, context);
  const releases = releasesOf(refs, name, url);
  const newest = newestIn(releases, range);
  if (newest) return findRef(refs, newest.ref!)!;
  const newer = releases.slice(0, 5).map(({ tag }) => tag);
  const hint = newer.length > 0 ? `its newest are ${newer.join(', ')}` : 'it has no version tags; give a "commit"';
  throw error(['version'], `matches no tag of ${url}`, hint);
}
