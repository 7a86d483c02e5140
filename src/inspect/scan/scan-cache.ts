import path from 'node:path';
import { digestOf } from '../../base/digest.js';
import { memo } from '../../base/memo.js';
import { toUtf8 } from '../../documents/read-text.js';
import { digestOfFile } from '../../host/digest-of-file.js';
import { isFile, readState, writeAtomically } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import type { Unit } from './find-units.js';
import { parseIncludes } from './parse-includes.js';

type Parsed = ReturnType<typeof parseIncludes>;

interface Stored {
  /** Each file's includes, by the digest of the file's content. */
  files: Record<string, Parsed>;
  /** For each compile command: the files that the compiler read, and one digest of all their contents. */
  units: Record<string, { read: string[]; digest: string }>;
}

/** Remembers what files include from one scan to the next. Saving drops the entries that this scan didn't use. */
export class ScanCache {
  private readonly before: Partial<Stored>;
  private readonly after: Stored = { files: {}, units: {} };
  private readonly digests = new Map<string, string>();
  /** How many files or units were not in the cache, and had to be read. */
  misses = 0;

  constructor(private readonly file: string) {
    this.before = readState<Stored>(file) ?? {};
  }

  includesOf(file: string): Parsed {
    const digest = this.digestOf(file);
    const parse = (): Parsed => (this.misses++, parseIncludes(toUtf8(fs.readFileSync(file)).toString()));
    return (this.after.files[digest] ??= this.before.files?.[digest] ?? parse());
  }

  /**
   * Returns the headers that the compiler reads for a unit, and calls `ask` unless a remembered answer is still valid.
   * A header that the compiler can't find is listed as the `#include` spelled it.
   */
  async readBy({ file, directory, command }: Unit, ask: () => Promise<string[]>): Promise<string[]> {
    const id = digestOf(JSON.stringify([file, directory, command]));
    const digestOfAll = (names: string[]): string =>
      digestOf(names.map((name) => this.digestOf(path.resolve(directory, name))).join());
    const known = this.before.units?.[id];
    const isFresh =
      known?.digest === digestOfAll(known?.read ?? []) &&
      known.read.every((name) => isFile(path.resolve(directory, name)));
    const read = isFresh ? known.read : (this.misses++, await ask());
    this.after.units[id] = { read, digest: digestOfAll(read) };
    return read;
  }

  save(): void {
    if (this.misses > 0) writeAtomically(this.file, JSON.stringify(this.after));
  }

  private digestOf(file: string): string {
    return memo(this.digests, file, () => (isFile(file) ? digestOfFile(file) : ''));
  }
}
