import path from 'node:path';
import { type Digest, digestOf } from '../base/digest.js';
import { readState } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { ObjectKey } from './driver.js';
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
 * Saves the record of a build. The write need not be atomic, because a partial file is not valid JSON and reads as no
 * record.
 */
export function writeBuildRecord(root: string, key: ObjectKey, record: Omit<BuildRecord, 'format'>): void {
  const file = recordFile(root, key);
  writeState(root, file, () => fs.writeFileSync(file, JSON.stringify({ format: 1, ...record })));
}
