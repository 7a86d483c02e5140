import path from 'node:path';
import { compareText } from '../base/canonical-json.js';
import { isWithin } from '../base/paths.js';
import { statOf } from './files.js';
import * as fs from './fs.js';

export interface TreeEntry {
  /** Relative to the tree's root, with forward slashes. */
  path: string;
  /** Where the entry is on disk. */
  file: string;
  type: 'file' | 'directory' | 'symlink';
  /** Only these fields are kept, because whole Stats objects would take most of the memory that a large tree needs. */
  stats: Pick<fs.Stats, 'mode' | 'nlink' | 'size' | 'mtimeMs'>;
}

export interface TreeOptions {
  skip?: (file: string) => boolean;
  /** If a link points out of the tree, list its target in place of the link. */
  followOutwardLinks?: boolean;
}

/** Lists everything below a folder, in the order of `tar -t | sort`. Sockets and devices are left out. */
export function listTree(root: string, { skip, followOutwardLinks }: TreeOptions = {}): TreeEntry[] {
  const entries: TreeEntry[] = [];

  // `roots` holds the tree and each folder that a followed link led into, which stops a loop of links.
  function visit(directory: string, prefix: string, roots: string[]): void {
    const found = fs.readdirSync(directory).flatMap((name) => {
      let file = directory + path.sep + name;
      if (skip?.(file)) return [];
      let stats = fs.lstatSync(file);
      const outward = followOutwardLinks && stats.isSymbolicLink() ? outwardTarget(file, roots) : undefined;
      if (outward !== undefined) [file, stats] = [outward, fs.statSync(outward)];
      const type = stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : stats.isSymbolicLink() && 'symlink';
      const { mode, nlink, size, mtimeMs } = stats;
      const entry = type && { path: prefix + name, file, type, stats: { mode, nlink, size, mtimeMs } };
      return entry
        ? {
            entry: entry as TreeEntry,
            listed: type === 'directory' ? `${name}/` : name,
            isOutward: outward !== undefined,
          }
        : [];
    });
    for (const { entry, isOutward } of found.sort((a, b) => compareText(a.listed, b.listed))) {
      entries.push(entry);
      if (entry.type === 'directory') visit(entry.file, `${entry.path}/`, isOutward ? [entry.file, ...roots] : roots);
    }
  }

  visit(path.join(root, '.').replace(/[\\/]$/, ''), '', [root]);
  return entries;
}

function outwardTarget(link: string, roots: string[]): string | undefined {
  const text = fs.readlinkSync(link);
  const staysInside = !path.isAbsolute(text) && isWithin(roots[0]!, path.resolve(path.dirname(link), text));
  if (staysInside || !statOf(link)) return undefined;
  const target = fs.realpathSync(link);
  return [link, ...roots].some((inner) => isWithin(target, inner)) ? undefined : target;
}
