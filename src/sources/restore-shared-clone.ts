import path from 'node:path';
import type { Chunks } from '../archive/read-tar.js';
import type { Context } from '../base/context.js';
import { ObjectRejected } from '../cache/rejection.js';
import { isFile } from '../host/files.js';
import * as fs from '../host/fs.js';
import { withTemporaryFolder } from '../host/temporary-file.js';
import { type Git, gitInClone } from './git.js';
import { type OpenedClone, openSharedClone } from './open-shared-clone.js';
import { largeFilesOf, tagRefOf } from './shared-clone.js';
import type { Fetching, PinnedRepository } from './source.js';

const FETCH = ['fetch', '--quiet', '--no-tags', '--depth=1'];

/**
 * Brings a cached git source into the clone in the source folder, with its tag, submodules and Git LFS files, so that
 * resetting the clone needs no network. Throws ObjectRejected if the object is not that of the pinned commit.
 */
export function restoreSharedClone(
  content: Chunks,
  source: PinnedRepository,
  { directory, context }: Fetching,
): Promise<void> {
  // Git won't fetch from another user's repository, and a workspace in a container's mount may belong to another user.
  return withTemporaryFolder(async (folder) => {
    const opened = await openSharedClone(content, source, folder, context);
    const git = gitInClone({ directory, url: opened.url, offline: true }, context);
    const tag = tagRefOf(source);
    await git.run(...FETCH, opened.url, 'HEAD', ...(tag ? [`+${tag}:${tag}`] : []));
    await git.run('checkout', '--quiet', '--force', '--detach', source.commit);
    await restoreParts(directory, opened, context);
  });
}

/** Gives a checked-out clone its Git LFS files and its submodules, and does the same for each submodule. */
async function restoreParts(directory: string, opened: OpenedClone, context: Context): Promise<void> {
  const gitIn = (folder: string): Git => gitInClone({ directory: folder, url: opened.url, offline: true }, context);
  const git = gitIn(directory);
  for (const { digest, file } of await largeFilesOf(git)) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.copyFileSync(opened.largeFile(digest), file, fs.constants.COPYFILE_FICLONE);
  }
  if (!isFile(path.join(directory, '.gitmodules'))) return;

  // Git still decides which submodules are checked out, and where. Resetting the clone puts their own URLs back.
  await git.run('submodule', 'init', '--quiet');
  const urls = await git.attempt(['config', '--local', '-z', '--name-only', '--get-regexp', '^submodule\\..*\\.url$']);
  for (const name of urls.stdout.split('\0').filter(Boolean)) await git.run('config', name, opened.url);
  for (const { commit, name } of await submodulesOf(git)) {
    const folder = path.join(directory, name);
    const isCloned = (): boolean => fs.existsSync(path.join(folder, '.git'));
    const isHeld = await opened.offer(commit);
    if (isHeld && isCloned()) await gitIn(folder).run(...FETCH, opened.url, 'HEAD');
    const update = ['submodule', 'update', '--quiet', '--force', '--no-fetch', '--depth=1', '--', `:(literal)${name}`];
    // A submodule with "update = none" is never fetched, so a sound object lacks it too.
    if (isHeld) await git.run(...update);
    else if (!(await git.succeeds(...update))) throw new ObjectRejected('damaged', `it lacks the submodule ${name}`);
    if (isCloned()) await restoreParts(folder, opened, context);
  }
}

async function submodulesOf(git: Git): Promise<{ commit: string; name: string }[]> {
  return (await git.run('ls-files', '--stage', '-z')).split('\0').flatMap((entry) => {
    const [, commit, name] = /^160000 (\w+) \d\t(.*)$/s.exec(entry) ?? [];
    return commit && name ? [{ commit, name }] : [];
  });
}
