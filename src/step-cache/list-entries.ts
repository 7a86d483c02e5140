import path from 'node:path';
import { ancestors } from '../base/paths.js';
import * as fs from '../host/fs.js';
import { listTree, type TreeEntry } from '../host/list-tree.js';
import { findMatches, type StepPath } from './step-path.js';

/**
 * Lists the entries to pack for a CI step, leaving out the scratch folder. In the object, each path's root is named by
 * the path's index. For a path with wildcards, only the matches and the folders that lead to them are listed.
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

/** Leaves out each match that repeats another match or lies inside one, because a restore must write each file once. */
function withoutOverlaps(groups: string[][]): string[][] {
  const [all, seen] = [new Set(groups.flat()), new Set<string>()];
  const isInner = (file: string): boolean => ancestors(file).some((above) => above !== file && all.has(above));
  return groups.map((files) => files.filter((file) => !isInner(file) && !seen.has(file) && seen.add(file)));
}
