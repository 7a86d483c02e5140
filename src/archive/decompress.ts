import { setImmediate as nextTurn } from 'node:timers/promises';
import { CHUNK_BYTES } from '../host/files.js';
import { FileReader } from './file-reader.js';
import type { Chunks } from './read-tar.js';
import { isTarHeader } from './walk-tar.js';

/** Turns a file into a plain tar, and throws if the format's own checksum is wrong. */
export type Decompressor = (file: FileReader) => Chunks | Iterable<Buffer>;

const FORMATS: { magic: RegExp; load: () => Promise<Decompressor> }[] = [
  { magic: /^1f8b/, load: async () => (await import('./gunzip.js')).gunzip },
  { magic: /^425a68/, load: async () => (await import('./bunzip2.js')).bunzip2 },
  { magic: /^fd377a585a00/, load: async () => (await import('./xz/unxz.js')).unxz },
  // The second form is a skippable frame, with which pzstd begins.
  { magic: /^(28b52ffd|5.2a4d18)/, load: async () => (await import('./unzstd.js')).unzstd },
];

/**
 * Chooses a decompressor by a file's first bytes. Returns undefined if the file is neither a tar nor in a known
 * compression.
 */
export async function decompressorFor(start: Buffer): Promise<Decompressor | undefined> {
  // The oldest tars have no magic number, so they are recognised by the checksum of their first header.
  if (start.toString('latin1', 257, 262) === 'ustar' || isTarHeader(start)) return (file) => file.chunks(CHUNK_BYTES);
  return FORMATS.find(({ magic }) => magic.test(start.toString('hex', 0, 6)))?.load();
}

/** Yields the plain tar in a file. */
export async function* decompress(file: string, decompressor: Decompressor, signal: AbortSignal): Chunks {
  const reader = new FileReader(file);
  try {
    for await (const chunk of decompressor(reader)) {
      yield chunk;
      // Most decoders never wait for anything, so timers and an interrupt would otherwise not get a turn.
      await nextTurn(undefined, { signal });
    }
  } finally {
    reader.close();
  }
}
