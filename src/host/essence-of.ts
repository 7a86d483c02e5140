import fs from 'node:fs';
import type { Stamp } from './stamps.js';

/** A larger file is not worth holding in memory, and is seldom touched without being changed. */
const MAX_BYTES = 16 << 20;

/** Up to this size, `hashByDivision` is done before node:crypto would have loaded. */
const QUICK_BYTES = 128 << 10;

/** A prime that was picked at random, so that no pattern in an edit makes it likelier to go unseen. */
const PRIME = 0xebd03b6c9a9964474d2f782c1e1ae990dfff08dcba117cf9f28da2e519d8b007n;

// Node's own functions are used here, because checking a record must not count as a read.
const { lstatSync, readdirSync, readFileSync, readlinkSync, statSync } = fs;

/**
 * Returns a digest of all that a stamp's question can reveal, apart from times and inode numbers: the mode, the owner,
 * and a file's bytes, a link's text or a folder's entries. Returns an empty string if the path has no such content.
 */
export function essenceOf([question, file]: Stamp): string {
  if (question === 'real' || question === 'session') return '';
  try {
    const stats = (question === 'lstat' ? lstatSync : statSync)(file);
    const content = question === 'list' ? entriesOf(file) : contentOf(file, stats);
    if (content === undefined) return '';
    const digest =
      content.length <= QUICK_BYTES
        ? hashByDivision(Buffer.from(content))
        : process.getBuiltinModule('node:crypto').hash('sha256', content);
    return `${stats.mode} ${stats.uid} ${stats.gid} ${content.length} ${digest}`;
  } catch {
    return '';
  }
}

/**
 * Returns 128 bits that tell contents apart, unless someone crafted them to collide. A loop over the bytes, as in
 * `quickHash`, would start V8's optimizer, which costs as much as loading node:crypto. The remainder is cubed and cut
 * short because it would otherwise spell out a short file, which may hold a secret.
 */
function hashByDivision(content: Buffer): string {
  const remainder = BigInt(`0x1${content.toString('hex')}${'0'.repeat(64)}`) % PRIME;
  return BigInt.asUintN(128, remainder ** 3n % PRIME).toString(36);
}

function contentOf(file: string, stats: fs.Stats): string | Buffer | undefined {
  if (stats.isSymbolicLink()) return readlinkSync(file);
  return stats.isFile() && stats.size <= MAX_BYTES ? readFileSync(file) : undefined;
}

function entriesOf(folder: string): string {
  const entries = readdirSync(folder, { withFileTypes: true });
  return JSON.stringify(
    entries.map((entry) => [entry.name, entry.isFile(), entry.isDirectory(), entry.isSymbolicLink()]),
  );
}
