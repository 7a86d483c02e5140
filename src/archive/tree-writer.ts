import path from 'node:path';
import { hasCode } from '../base/errors.js';
import * as fs from '../host/fs.js';
import { umaskUndoer } from '../host/umask.js';

/** An archive that cannot be unpacked, or must not be. */
export class BadArchive extends Error {}

export interface FileSink {
  write(chunk: Buffer): void;
  end(): void;
}

export interface SparseSink extends FileSink {
  /** Leaves a hole, which reads as zeros and takes no room on most file systems. */
  skip(bytes: number): void;
}

/**
 * Writes an archive's entries below a new folder and nowhere else: every parent of an entry is a real folder that this
 * writer made, and no file is opened that already exists. Calls are synchronous, which for many small files is
 * several times faster than the thread pool.
 */
export class TreeWriter {
  private readonly directories = new Map<string, number>([['', 0o755]]);
  private readonly files = new Set<string>();
  private readonly undoUmask = umaskUndoer();
  /** Whether this writer made the root. If it did, the root's mode shows which mode every new folder gets. */
  private readonly madeRoot: boolean;
  private descriptor: number | undefined;

  constructor(private readonly root: string) {
    this.madeRoot = fs.mkdirSync(root, { recursive: true }) !== undefined;
  }

  directory(name: string, mode: number): void {
    const relative = safePath(name);
    this.ensureDirectory(relative);
    if (relative !== '') this.directories.set(relative, mode);
  }

  file(name: string, mode: number, time?: Date): SparseSink {
    const permissions = mode & 0o777;
    const descriptor = this.create(name, (file) => fs.openSync(file, 'wx', permissions));
    this.descriptor = descriptor;
    this.files.add(safePath(name));
    let length = 0;
    return {
      write(chunk) {
        for (let written = 0; written < chunk.length;)
          written += fs.writeSync(descriptor, chunk, written, chunk.length - written, length + written);
        length += chunk.length;
      },
      skip: (bytes) => fs.ftruncateSync(descriptor, (length += bytes)),
      end: () => {
        this.undoUmask(descriptor, permissions);
        if (time) fs.futimesSync(descriptor, time, time);
        this.close();
      },
    };
  }

  /**
   * Prepares for a file that the caller will create, and returns the file's safe name. The caller must create the file
   * before any link is written, and with a call that fails if the file exists.
   */
  reserve(name: string): string {
    const relative = safePath(name);
    this.ensureDirectory(parentOf(relative));
    this.files.add(relative);
    return relative;
  }

  symlink(name: string, target: string): void {
    if (target === '' || target.includes('\0')) throw new BadArchive(`the link "${name}" has no valid target`);
    this.create(name, (file) => fs.symlinkSync(target, file));
  }

  hardLink(name: string, target: string): void {
    const original = safePath(target);
    if (!this.files.has(original))
      throw new BadArchive(`"${name}" is a hard link to something other than its own file`);
    if (original === safePath(name)) return;
    this.create(name, (file) => fs.linkSync(path.join(this.root, original), file));
    this.files.add(safePath(name));
  }

  /** Gives the folders their modes. This comes last, so that a read-only folder can be filled first. */
  finish(): void {
    const usual = fs.statSync(this.root).mode & 0o7777;
    for (const [relative, mode] of [...this.directories].reverse()) {
      if (mode !== usual || !this.madeRoot) fs.chmodSync(`${this.root}/${relative}`, mode & 0o777);
    }
  }

  /** Releases the file being written, if any. */
  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private create<T>(name: string, make: (file: string) => T): T {
    const relative = safePath(name);
    if (this.directories.has(relative)) throw new BadArchive(`"${name}" is both a folder and a file`);
    this.ensureDirectory(parentOf(relative));
    const file = `${this.root}/${relative}`;
    try {
      return make(file);
    } catch (error) {
      if (hasCode(error, 'ENAMETOOLONG')) throw new BadArchive(`"${name}" is too long a name`);
      if (!hasCode(error, 'EEXIST')) throw error;
      // A later entry of the same name wins, as in tar.
      this.files.delete(relative);
      fs.unlinkSync(file);
      return make(file);
    }
  }

  private ensureDirectory(relative: string): void {
    if (this.directories.has(relative)) return;
    this.ensureDirectory(parentOf(relative));
    const directory = `${this.root}/${relative}`;
    try {
      fs.mkdirSync(directory);
    } catch (error) {
      if (hasCode(error, 'ENAMETOOLONG')) throw new BadArchive(`"${relative}" is too long a name`);
      if (!hasCode(error, 'EEXIST')) throw error;
      if (!fs.lstatSync(directory).isDirectory())
        throw new BadArchive(`it writes through the link or file "${relative}"`);
    }
    this.directories.set(relative, 0o755);
  }
}

function parentOf(relative: string): string {
  return relative.slice(0, Math.max(0, relative.lastIndexOf('/')));
}

/**
 * Returns an entry's name without `.` parts or a trailing slash. Throws BadArchive if the name leads outside the
 * folder.
 */
export function safePath(name: string): string {
  if (/^[\w+-][\w.+-]*(\/[\w+-][\w.+-]*)*$/.test(name)) return name;
  const parts = name.split(path.sep === '/' ? '/' : /[\\/]/).filter((part) => part !== '' && part !== '.');
  if (/^([\\/]|[A-Za-z]:[\\/])/.test(name) || parts.includes('..') || name.includes('\0')) {
    throw new BadArchive(`the entry "${name}" leads outside the folder`);
  }
  return parts.join('/');
}
