import { haveSameContent } from '../host/digest-of-file.js';
import { isDirectory } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { ManifestEntry } from './manifest.js';

/** Gives each file that is as it was before its former time, so that make recompiles only for what changed. */
export function keepTimes(before: string, after: string, manifest: ManifestEntry[]): void {
  if (!isDirectory(before)) return;
  for (const { path: name, type } of manifest) if (type === 'file') keepTime(`${before}/${name}`, `${after}/${name}`);
}

/** The files themselves are compared, since the former one may have been edited. */
export function keepTime(former: string, file: string): void {
  if (!haveSameContent(former, file)) return;
  const { atimeNs, mtimeNs } = fs.statSync(former, { bigint: true });
  fs.utimesSync(file, secondsOf(Number(atimeNs / 1000n)), secondsOf(Number(mtimeNs / 1000n)));
}

/** Times are set in whole microseconds, rounded down. The half keeps one from creeping each time that it is set. */
export function secondsOf(microseconds: number): number {
  return (Math.max(0, microseconds) + 0.5) / 1e6;
}
