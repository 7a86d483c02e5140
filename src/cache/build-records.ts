import path from 'node:path';
import { type Digest, digestOf } from '../base/digest.js';
import { namesIn, readState, statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { ObjectKey } from './driver.js';
import { distributionObject, formatKey, type Key, type KeyHash } from './object-keys.js';
import { writeState } from './permissions.js';

/**
 * What this machine knows of an object that it built. A distribution can't hold this record, since its bytes must not
 * vary between builds.
 */
export interface BuildRecord {
  format: 1;
  seconds: number;
  /** The digest of the receipt, which tells this build from another of the same key. */
  receipt: Digest;
  /** Who made the libraries that it was built on. */
  origins: string[];
}

export function recordFile(root: string, key: ObjectKey): string {
  return path.join(recordsFolder(root), digestOf(key));
}

export function recordsFolder(root: string): string {
  return path.join(root, '.needy', 'builds');
}

export function readBuildRecord(root: string, key: ObjectKey): BuildRecord | undefined {
  const record = readState<BuildRecord>(recordFile(root, key));
  return record?.format === 1 && Array.isArray(record.origins) ? record : undefined;
}

/**
 * Returns how long a library took to build on this machine: under this key, or else under the key that was last built
 * for the same target. Returns undefined if the local cache holds no such build.
 */
export function lastBuildSeconds(root: string, key: Key): number | undefined {
  const secondsOf = (object: ObjectKey): number | undefined => readBuildRecord(root, object)?.seconds || undefined;
  const own = secondsOf(distributionObject(key));
  if (own) return own;
  const others = storedHashes(root, key)
    .map((hash) => distributionObject({ ...key, hash: hash as KeyHash }))
    .map((object) => ({ object, builtAtMs: statOf(recordFile(root, object))?.mtimeMs ?? 0 }))
    .sort((a, b) => b.builtAtMs - a.builtAtMs);
  const latest = others.find(({ object, builtAtMs }) => builtAtMs > 0 && secondsOf(object));
  return latest && secondsOf(latest.object);
}

function storedHashes(root: string, key: Key): string[] {
  try {
    return namesIn(path.dirname(path.join(root, formatKey(key))));
  } catch {
    // A cache that can't be read must not fail a build.
    return [];
  }
}

/**
 * Saves the record of a build. The write need not be atomic, because a partial file is not valid JSON and reads as no
 * record.
 */
export function writeBuildRecord(root: string, key: ObjectKey, record: Omit<BuildRecord, 'format'>): void {
  const file = recordFile(root, key);
  writeState(root, file, () => fs.writeFileSync(file, JSON.stringify({ format: 1, ...record })));
}
