import fs from 'node:fs';
import type { Stamp } from './stamps.js';

/** A larger file is not worth holding in memory, and is seldom touched without being changed. */
const MAX_BYTES = 16 << 20;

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
    const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
    return hash.update(`${stats.mode} ${stats.uid} ${stats.gid}\n`).update(content).digest('base64');
  } catch {
    return '';
  }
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
