import { createHash } from 'node:crypto';
import type { Digest } from '../base/digest.js';
import { CHUNK_BYTES, readChunks, statOf } from './files.js';
import * as fs from './fs.js';

let reused: Buffer | undefined;

/** Digests a file's content, without holding the whole file in memory. */
export function digestOfFile(file: string): Digest {
  const hasher = createHash('sha256');
  for (const chunk of readChunks(file, undefined, (reused ??= Buffer.allocUnsafe(CHUNK_BYTES)))) hasher.update(chunk);
  return hasher.digest('hex') as Digest;
}

/** Whether two files have the same bytes. False if either file is absent, or its owner may not read it. */
export function haveSameContent(one: string, other: string): boolean {
  const [first, second] = [statOf(one), statOf(other)];
  if (!first?.isFile() || first.size !== second?.size || !(first.mode & second.mode & 0o400)) return false;
  return first.size <= CHUNK_BYTES
    ? fs.readFileSync(one).equals(fs.readFileSync(other))
    : digestOfFile(one) === digestOfFile(other);
}
