import path from 'node:path';
import { digestOf } from '../base/digest.js';
import { namesIn, readState } from '../host/files.js';
import type { ObjectKey } from './driver.js';

/** What maintenance needs to know of a distribution that is kept unpacked beside its object. */
export interface TreeNote {
  key: ObjectKey;
  bytes: number;
}

export const TREE_NOTE = 'note.json';

function treesFolder(root: string): string {
  return path.join(root, '.needy', 'trees-1');
}

export function treeFolder(root: string, key: ObjectKey): string {
  return path.join(treesFolder(root), digestOf(key));
}

/** Lists the unpacked trees, each with its folder and note. A tree that has lost its note has no key. */
export function listTrees(root: string): (Partial<TreeNote> & { folder: string })[] {
  return namesIn(treesFolder(root))
    .filter((name) => /^[0-9a-f]{64}$/.test(name))
    .map((name) => path.join(treesFolder(root), name))
    .map((folder) => ({ ...readState<TreeNote>(path.join(folder, TREE_NOTE)), folder }));
}
