import path from 'node:path';
import { type Digest, digestOf } from '../base/digest.js';
import { NeedyError } from '../base/errors.js';
import { digestOfFile } from '../host/digest-of-file.js';
import { emptyDirectory } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree, type TreeEntry } from '../host/list-tree.js';
import { needsFilesIn } from '../needs/layout.js';
import type { Fetching, HashedDirectory } from './source.js';

/**
 * Lists the entries that count as a folder's content. It leaves out `.git`, workspaces, the `excluded` paths and,
 * unless `dotFiles` is set, all dot files.
 */
export function listContent(folder: string, excluded: string[], { dotFiles = false } = {}): TreeEntry[] {
  const skip = (file: string): boolean => {
    const name = path.basename(file);
    if (name === '.git' || (!dotFiles && name.startsWith('.')) || excluded.includes(file)) return true;
    return name === 'needs' && needsFilesIn(path.dirname(file)).length > 0;
  };
  return listTree(fs.realpathSync(folder), { skip, followOutwardLinks: true });
}

export function digestOfContent(entries: TreeEntry[]): Digest {
  const describe = ({ type, file, stats }: TreeEntry): unknown[] => {
    if (type === 'file') return [digestOfFile(file), (stats.mode & 0o100) !== 0];
    return type === 'symlink' ? [fs.readlinkSync(file)] : [];
  };
  return digestOf(JSON.stringify(entries.map((entry) => [entry.path, entry.type, ...describe(entry)])));
}

/**
 * Copies a `directory` source into the workspace. Modes and times differ between checkouts and are not in the key,
 * except for the executable bit, so the copies get uniform modes and times.
 */
export function copyDirectory(source: HashedDirectory, { directory }: Fetching): void {
  emptyDirectory(directory);
  const copies = listContent(source.path, source.excluded).map((entry) => {
    const file = path.join(directory, entry.path);
    if (entry.type === 'symlink') fs.symlinkSync(fs.readlinkSync(entry.file), file);
    else {
      if (entry.type === 'directory') fs.mkdirSync(file);
      else fs.copyFileSync(entry.file, file, fs.constants.COPYFILE_FICLONE);
      fs.chmodSync(file, entry.stats.mode & 0o100 ? 0o755 : 0o644);
    }
    return { ...entry, file };
  });
  giveOneTime(copies);
  if (digestOfContent(copies) !== source.digest) {
    throw new NeedyError('source', `${source.path} changed after its key was computed`, { hint: 'run Needy again' });
  }
}

/**
 * Gives all files the same time, just in the past. Otherwise the order in which they were written could make a
 * generated file look stale to make. Files that are patched afterwards will be newer.
 */
export function giveOneTime(entries: TreeEntry[]): void {
  const time = Math.floor(Date.now() / 1000) - 2;
  for (const { type, file } of entries) if (type === 'file') fs.utimesSync(file, time, time);
}
