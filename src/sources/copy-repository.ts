import path from 'node:path';
import type { Context } from '../base/context.js';
import { remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import { gitInClone, storedUrl } from './git.js';

/** Puts the files of one commit into a new folder, to be read and not built. Submodules are left out. */
export async function copyRepository(url: string, commit: string, directory: string, context: Context): Promise<void> {
  fs.mkdirSync(directory, { recursive: true });
  const git = gitInClone({ directory, url }, context);
  await git.run('init', '--quiet', ...(commit.length === 64 ? ['--object-format=sha256'] : []));
  // Some servers refuse to send a single commit.
  if (!(await git.succeeds('fetch', '--quiet', '--depth=1', '--', storedUrl(url), commit)))
    await git.run('fetch', '--quiet', '--', storedUrl(url), '+refs/*:refs/upstream/*');
  await git.run('checkout', '--quiet', '--detach', commit);
  remove(path.join(directory, '.git'));
}
