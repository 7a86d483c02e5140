import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { shortcutTest } from '../config/state-folder.js';
import { memo } from '../support/memo.js';
import { type Question, type Stamp, stampOf } from '../support/stamps.js';

const QUESTIONS: Record<string, Question> = {
  statSync: 'stat',
  existsSync: 'stat',
  accessSync: 'stat',
  readFileSync: 'stat',
  openSync: 'stat',
  lstatSync: 'lstat',
  readlinkSync: 'lstat',
  readdirSync: 'list',
  opendirSync: 'list',
  realpathSync: 'real',
};

type Functions = Record<string, (...args: unknown[]) => unknown>;

/**
 * Notes all that is asked of the file system. It watches Node's own functions, so no part of Needy, present or future,
 * can read an input that is left out of the record.
 */
export class ReadWatcher {
  private readonly stamps = new Map<string, Stamp>();
  private readonly undo: (() => void)[] = [];

  constructor() {
    // Two kinds of file can't change an answer. A shortcut only repeats what its stamps vouch for, and those are noted.
    // Needy's own chunks and their compiled forms are named after their content, which is in the id of every record.
    const isShortcut = shortcutTest(process.env);
    const code = [import.meta.dirname, path.join(path.dirname(import.meta.dirname), '.compiled')];
    for (const [name, question] of Object.entries(QUESTIONS)) {
      this.before(fs, name, (given) => {
        const file = given instanceof URL ? fileURLToPath(given) : Buffer.isBuffer(given) ? given.toString() : given;
        if (typeof file !== 'string' || isShortcut(file)) return;
        if (code.includes(path.dirname(path.normalize(file)))) return;
        memo(this.stamps, question + file, () => stampOf(question, file));
        // What a status says holds only for one session of its disk.
        const folder = file.endsWith('needy.status') && path.dirname(file);
        if (folder && !this.stamps.has('session')) this.stamps.set('session', stampOf('session', folder));
      });
    }
  }

  stop(): Stamp[] {
    for (const undo of this.undo.splice(0)) undo();
    return [...this.stamps.values()];
  }

  before(owner: object, name: string, note: (first: unknown) => void): void {
    const functions = owner as Functions;
    const original = functions[name]!;
    const watched = (...args: unknown[]): unknown => (note(args[0]), original.apply(owner, args));
    functions[name] = Object.assign(watched, original);
    this.undo.push(() => (functions[name] = original));
  }
}
