import path from 'node:path';
import type { Context } from '../base/context.js';
import { stateFolder } from '../config/state-folder.js';
import { isDirectory, remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { NamedCatalogue } from '../needs/definitions.js';
import { FULL_HASH } from '../needs/lock-file.js';
import { copyRepository } from '../sources/copy-repository.js';
import { resolveCommit } from '../sources/resolve-commit.js';

/** Returns a folder with one revision of a catalogue's repository. Each commit is fetched once for the user. */
export async function fetchCatalogue(
  url: string,
  requested: string,
  complain: NamedCatalogue['error'],
  context: Context,
): Promise<{ folder: string; commit: string }> {
  const { commit } = FULL_HASH.test(requested)
    ? { commit: requested.toLowerCase() }
    : await resolveCommit({ url, requested }, complain, context);
  const folder = path.join(stateFolder(context.environment), 'catalogues', commit);
  if (isDirectory(folder)) return { folder, commit };

  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}.`);
  try {
    await copyRepository(url, commit, draft, context);
    fs.renameSync(draft, folder);
  } catch (error) {
    // Another process may have been quicker with the same commit.
    if (!isDirectory(folder)) throw error;
  } finally {
    remove(draft);
  }
  return { folder, commit };
}
