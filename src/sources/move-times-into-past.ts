import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';

/**
 * Makes every file older than the present, and keeps the order of their times. A zip holds local times, so one that was
 * just made further east has times in the future. Ninja would then find each file that it generates stale for ever.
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
