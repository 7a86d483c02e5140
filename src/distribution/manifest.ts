import { type Digest, digestOf } from '../base/digest.js';
import { isFile } from '../host/files.js';
import * as fs from '../host/fs.js';

/** One entry of a tree, as its digest sees it. */
export interface ManifestEntry {
  path: string;
  type: 'file' | 'directory' | 'symlink' | 'link';
  /** Permission bits; 0 for links of either kind. */
  mode: number;
  /** A file's digest, or a link's target. Empty for a folder. */
  content: string;
}

export interface Manifest {
  entries: ManifestEntry[];
  /** The text that a receipt's digest is of. */
  manifest: Buffer;
}

export interface TreeDifferences {
  changed: string[];
  lost: string[];
  added: string[];
}

function lineOf({ path, type, mode, content }: ManifestEntry): string {
  return `${JSON.stringify([path, type, mode, content])}\n`;
}

/** Written straight into one buffer, since a large tree's lines would take many times the memory of their bytes. */
export function manifestText(entries: ManifestEntry[]): Buffer {
  // JSON spells a character in six bytes at the most, and pages that are never written cost nothing.
  const room = entries.reduce(
    (sum, { path, type, content }) => sum + 6 * path.length + (type === 'file' ? 1 : 6) * content.length + 32,
    0,
  );
  const text = Buffer.allocUnsafe(room);
  return text.subarray(
    0,
    entries.reduce((at, entry) => at + text.write(lineOf(entry), at), 0),
  );
}

export function digestOfManifest(entries: ManifestEntry[]): Digest {
  return digestOf(manifestText(entries));
}

/** Undefined unless the file is the manifest that has this digest. */
export function readManifest(file: string, digest: Digest): Manifest | undefined {
  const bytes = isFile(file) ? fs.readFileSync(file) : undefined;
  if (!bytes || digestOf(bytes) !== digest) return undefined;
  const rows = JSON.parse(`[${bytes.toString().trimEnd().replaceAll('\n', ',')}]`) as [
    string,
    ManifestEntry['type'],
    number,
    string,
  ][];
  return {
    manifest: bytes,
    entries: rows.map((row) => ({ path: row[0], type: row[1], mode: row[2], content: row[3] })),
  };
}

export function compareManifests(expected: ManifestEntry[], found: ManifestEntry[]): TreeDifferences {
  const [before, after] = [expected, found].map(
    (entries) => new Map(entries.map((entry) => [entry.path, lineOf(entry)])),
  );
  return {
    changed: [...before!.keys()].filter((name) => after!.has(name) && after!.get(name) !== before!.get(name)),
    lost: [...before!.keys()].filter((name) => !after!.has(name)),
    added: [...after!.keys()].filter((name) => !before!.has(name)),
  };
}
