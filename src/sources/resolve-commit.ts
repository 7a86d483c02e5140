import type { Context } from '../base/context.js';
import { closest } from '../base/suggest.js';
import { withTemporaryFolder } from '../host/temporary-file.js';
import type { LibraryDefinition, RepositoryDefinition } from '../needs/definitions.js';
import { Git, storedUrl } from './git.js';

export interface Resolution {
  commit: string;
  ref?: string | undefined;
  /** For a tag: the hash of the tag itself, which is the commit's if the tag is not annotated. */
  tagObject?: string | undefined;
}

/** The commit of each ref of a repository, by the ref's name, and the hash of each tag itself. */
export type Refs = Map<string, string> & { tagObjects?: Map<string, string> };

/** Asks the repository which commit a tag, a branch or a short hash stands for now. */
export async function resolveCommit(
  { url, requested }: Pick<RepositoryDefinition, 'url' | 'requested'>,
  complain: LibraryDefinition['error'],
  context: Context,
): Promise<Resolution> {
  const refs = await listRefs(url, context);
  const found =
    findRef(refs, requested) ?? (/^[0-9a-f]{4,}$/i.test(requested) && (await expandHash(url, requested, context)));
  if (found) return found;
  const near = closest(
    requested,
    [...refs.keys()].map((name) => name.replace(/^refs\/(tags|heads)\//, '')),
  );
  const hint = near ? `did you mean "${near}"?` : 'git ls-remote lists its tags and branches';
  throw complain(['commit'], `names no tag, branch or commit of ${url}`, hint);
}

export function findRef(refs: Refs, requested: string): Resolution | undefined {
  const spellings = [requested, `refs/${requested}`, `refs/tags/${requested}`, `refs/heads/${requested}`];
  const ref = [...spellings, requested.replace(/^origin\//, 'refs/heads/')].find((name) => refs.has(name));
  return ref === undefined ? undefined : { ref, commit: refs.get(ref)!, tagObject: refs.tagObjects?.get(ref) };
}

/** Asks a repository for its refs, and returns the commit of each ref by the ref's name. */
export function listRefs(url: string, context: Context): Promise<Refs> {
  return withTemporaryFolder(async (directory) => {
    const listing = await new Git({ directory, url }, context).run('ls-remote', '--', storedUrl(url));
    const tags = [...listing.matchAll(/^(\w+)\t(refs\/tags\/[^^\n]+)$/gm)];
    return Object.assign(parseListing(listing), { tagObjects: new Map(tags.map(([, hash, ref]) => [ref!, hash!])) });
  });
}

/**
 * Parses the output of `git ls-remote`. An annotated tag is listed twice, and the second line, with its commit, wins.
 */
export function parseListing(listing: string): Map<string, string> {
  return new Map([...listing.matchAll(/^(\w+)\t(.+?)(\^\{\})?$/gm)].map(([, commit, ref]) => [ref!, commit!]));
}

function expandHash(url: string, short: string, context: Context): Promise<Resolution | undefined> {
  return withTemporaryFolder(async (directory) => {
    const git = new Git({ directory, url }, context);
    await git.run('clone', '--quiet', '--bare', '--filter=tree:0', '--', storedUrl(url), '.');
    const { status, stdout } = await git.attempt(['--git-dir=.', 'rev-parse', '--verify', `${short}^{commit}`]);
    return status === 0 ? { commit: stdout.trim() } : undefined;
  });
}
