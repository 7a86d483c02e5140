import path from 'node:path';
import { readStart } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';

// An archive made on macOS may hold a file "._NAME" with the extended attributes of each file or folder NAME, and a
// ".DS_Store" with the layout of Finder's window. The author never sees these, since macOS hides them.

const APPLE_DOUBLE_MAGIC = Buffer.from('00051607', 'hex');

/** Whether macOS may have added an entry of this name to a folder. */
export function isFinderName(name: string): boolean {
  return name.startsWith('._') || name === '.DS_Store' || name === '__MACOSX';
}

/**
 * Removes the "._NAME" files that hold attributes. A build that compiles `*.c` by its own wildcard would otherwise fail
 * on `._a.c`.
 */
export function removeFinderFiles(folder: string): void {
  for (const { type, file } of listTree(folder)) {
    if (type !== 'file' || !path.basename(file).startsWith('._')) continue;
    if (readStart(file, APPLE_DOUBLE_MAGIC.length).equals(APPLE_DOUBLE_MAGIC)) fs.unlinkSync(file);
  }
}
