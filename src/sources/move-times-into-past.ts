import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';

/**
 * Moves file times that are in the future into the past, and keeps their order. A zip holds local times, so a zip that
 * was just made in a time zone further east has times in the future. Ninja would then find every file that it generates
 * stale, again and again.
 */
export function moveTimesIntoPast(folder: string): void {
  const files = listTree(folder).filter(({ type }) => type === 'file');
  files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  // The steps are whole seconds, because some file systems and some versions of make see nothing finer.
  let seconds = Math.floor(Date.now() / 1000) - 1;
  let previous: number | undefined;
  for (const { file, stats } of files) {
    if (stats.mtimeMs !== previous) seconds--;
    if (stats.mtimeMs <= seconds * 1000) return;
    previous = stats.mtimeMs;
    fs.utimesSync(file, seconds, seconds);
  }
}
