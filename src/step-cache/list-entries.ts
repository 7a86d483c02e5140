import path from 'node:path';
import { ancestors } from '../base/paths.js';
import * as fs from '../host/fs.js';
import { listTree, type TreeEntry } from '../host/list-tree.js';
import { findMatches, type StepPath } from './step-path.js';

/**
 * The entries of a step's object, less those in the scratch folder. Each path's root is named by its number. Below the
 * root of a path with wildcards are only its matches and the folders that lead to them.
 */
export function listEntries(paths: StepPath[], scratch: string): TreeEntry[] {
  const chosen = withoutOverlaps(paths.map(findMatches));
  return paths.flatMap(({ root }, index): TreeEntry[] => {
    if (chosen[index]!.length === 0) return [];
    const file = fs.realpathSync(root);
    const stats = fs.statSync(file);
    const matches = new Set(chosen[index]!.map((match) => path.join(file, path.relative(root, match))));
    const leading = new Set([...matches].flatMap((match) => ancestors(match).slice(1)));
    const skip = (inner: string): boolean =>
      inner === scratch || (leading.has(path.dirname(inner)) && !leading.has(inner) && !matches.has(inner));
    const below = stats.isDirectory() ? listTree(file, { skip }) : [];
    return [
      { path: String(index), file, type: stats.isDirectory() ? 'directory' : 'file', stats },
      ...below.map((entry) => ({ ...entry, path: `${index}/${entry.path}` })),
    ];
  });
}

/** Leaves out each match that repeats another or lies inside one, since a restore must write each file once. */
function withoutOverlaps(groups: string[][]): string[][] {
  const [all, seen] = [new Set(groups.flat()), new Set<string>()];
  const isInner = (file: string): boolean => ancestors(file).some((above) => above !== file && all.has(above));
  return groups.map((files) => files.filter((file) => !isInner(file) && !seen.has(file) && seen.add(file)));
}
