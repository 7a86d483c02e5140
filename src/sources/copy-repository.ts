import path from 'node:path';
import type { Context } from '../base/context.js';
import { stateFolder } from '../config/state-folder.js';
import { isDirectory, remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { LibraryDefinition } from '../needs/definitions.js';
import { FULL_HASH } from '../needs/lock-file.js';
import { gitInClone, storedUrl } from './git.js';
import { resolveCommit } from './resolve-commit.js';

/** Returns a folder with the files of one revision, to be read and not built. Each commit is fetched once for the user. */
export async function copyRepository(
  url: string,
  requested: string,
  complain: LibraryDefinition['error'],
  context: Context,
): Promise<{ folder: string; commit: string }> {
  const { commit } = FULL_HASH.test(requested)
    ? { commit: requested.toLowerCase() }
    : await resolveCommit({ url, requested }, complain, context);
  const folder = path.join(stateFolder(context.environment), 'revisions', commit);
  if (isDirectory(folder)) return { folder, commit };

  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const directory = fs.mkdtempSync(`${folder}.`);
  try {
    const git = gitInClone({ directory, url }, context);
    await git.run('init', '--quiet', ...(commit.length === 64 ? ['--object-format=sha256'] : []));
    // Some servers refuse to send a single commit.
    if (!(await git.succeeds('fetch', '--quiet', '--depth=1', '--', storedUrl(url), commit)))
      await git.run('fetch', '--quiet', '--', storedUrl(url), '+refs/*:refs/upstream/*');
    await git.run('checkout', '--quiet', '--detach', commit);
    remove(path.join(directory, '.git'));
    if (!isDirectory(folder)) fs.renameSync(directory, folder);
  } finally {
    remove(directory);
  }
  return { folder, commit };
}
