import { haveSameContent } from '../host/digest-of-file.js';
import { isDirectory } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { ManifestEntry } from './manifest.js';

/**
 * Gives each file in `after` the time of its counterpart in `before`, if the two have the same content. So make
 * recompiles only what a changed file affects.
 */
export function keepTimes(before: string, after: string, manifest: ManifestEntry[]): void {
  if (!isDirectory(before)) return;
  for (const { path: name, type } of manifest) if (type === 'file') keepTime(`${before}/${name}`, `${after}/${name}`);
}

/**
 * Copies the times of `former` to `file` if the two have the same content. It compares the files and not their recorded
 * digests, because someone may have edited `former`.
 */
export function keepTime(former: string, file: string): void {
  if (!haveSameContent(former, file)) return;
  const { atimeNs, mtimeNs } = fs.statSync(former, { bigint: true });
  fs.utimesSync(file, secondsOf(Number(atimeNs / 1000n)), secondsOf(Number(mtimeNs / 1000n)));
}

/**
 * Converts microseconds to the seconds that `utimes` takes. Node rounds that value down to whole microseconds, so
 * without the added half, a file's time could slip back each time that it is set.
 */
export function secondsOf(microseconds: number): number {
  return (Math.max(0, microseconds) + 0.5) / 1e6;
}
