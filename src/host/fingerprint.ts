import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../base/errors.js';
import * as fs from './fs.js';
import { noteUse } from './observer.js';

/**
 * A digest of what the file system says about some files, made without reading them. Two equal fingerprints mean that
 * the files were not touched in between, even by an edit that was undone: no program can set a change time back.
 */
export type Fingerprint = string & { readonly brand: 'Fingerprint' };

export interface FingerprintOptions {
  skip?: (file: string) => boolean;
  /** Picks the files whose change times are left out, because their mode or number of links may change harmlessly. */
  ignoresChangeTime?: ((stats: Stats) => boolean) | undefined;
}

/** File times advance in ticks of the kernel's clock. A file system that keeps whole seconds may round to two. */
const TICK_MS = { fine: 20, coarse: 2000 };

/** The fingerprint of these files and folders, and of everything below the folders. Links are not followed. */
export function fingerprintOf(paths: string[], options: FingerprintOptions = {}): Fingerprint {
  return survey(paths, options).fingerprint;
}

/**
 * Takes a fingerprint that later fingerprints will be compared with. An edit in the same clock tick as a file's last
 * change would leave the file's times as they were, so this function waits until that tick is over.
 */
export async function settledFingerprintOf(paths: string[], options: FingerprintOptions = {}): Promise<Fingerprint> {
  const { fingerprint, newestMs } = survey(paths, options);
  const tickMs = TICK_MS[newestMs % 1000 === 0 ? 'coarse' : 'fine'];
  const waitMs = Math.min(tickMs, newestMs + tickMs - Date.now());
  if (waitMs > 0) await sleep(waitMs);
  return fingerprint;
}

function survey(
  paths: string[],
  { skip, ignoresChangeTime }: FingerprintOptions,
): { fingerprint: Fingerprint; newestMs: number } {
  const hash = createHash('sha256');
  let newestMs = 0;
  function visit(file: string): void {
    try {
      noteUse('times', file);
      const stats = fs.lstatSync(file);
      const changed = ignoresChangeTime?.(stats) ? '' : `${stats.mode} ${stats.ctimeMs}`;
      hash.update(`${file}\0${stats.ino} ${stats.size} ${stats.mtimeMs} ${changed}\0`);
      newestMs = Math.max(newestMs, stats.ctimeMs);
      if (!stats.isDirectory()) return;
      for (const name of fs.readdirSync(file).sort())
        if (!skip?.(file + path.sep + name)) visit(file + path.sep + name);
    } catch (error) {
      if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES')) throw error;
      hash.update(`${file}\0unreadable\0`);
    }
  }
  paths.forEach(visit);
  return { fingerprint: hash.digest('hex') as Fingerprint, newestMs };
}
