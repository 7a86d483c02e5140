import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { ancestors, isWithin, withSlashes } from '../../base/paths.js';
import { isDirectory, namesIn, readState, statOf, uniqueName, writeAtomically } from '../../host/files.js';
import * as fs from '../../host/fs.js';

/** Lists the files that Needy put into the folder, so that a later run can tell them from the user's. */
export const RECORD_FILE = '.needy-deploy.json';
const OWN_PATH = /^(bin|lib|licenses)(\/(?!\.\.?(\/|$))[^/\\]+)+$/;

/** The paths in the folder, by the program that they were put there for. */
export type Uses = Record<string, string[]>;

/** Resolves the links in a path whose last parts may not exist yet. */
function resolveLinks(file: string): string {
  const existing = ancestors(file).find(statOf)!;
  return path.join(fs.realpathSync(existing), path.relative(existing, file));
}

/** The folder that is being filled. Paths such as `bin/app` are relative to it. */
export class DeployedFolder {
  /** With every link resolved. */
  readonly path: string;
  private readonly earlier: Uses;
  private readonly own: Set<string>;

  constructor(
    folder: string,
    private readonly workspace: string,
  ) {
    this.path = resolveLinks(folder);
    this.requireFolder(this.path);
    const record = readState<{ format?: number; uses?: Uses }>(path.join(folder, RECORD_FILE));
    const entries = Object.entries(record?.format === 1 ? (record.uses ?? {}) : {});
    const ownIn = (paths: unknown): string[] =>
      Array.isArray(paths) ? paths.map(String).filter((each) => OWN_PATH.test(each)) : [];
    this.earlier = Object.fromEntries(entries.map(([user, paths]) => [user, ownIn(paths)]));
    this.own = new Set(Object.values(this.earlier).flat());
  }

  /** Whether an earlier run put this file, which is given by its whole path, into the folder. */
  owns(file: string): boolean {
    return this.own.has(withSlashes(path.relative(this.path, file)));
  }

  /** Throws if writing to the paths would change one of the originals, the workspace, or a file of the user's. */
  requireRoomFor(paths: string[], originals: string[], { mayReplace }: { mayReplace: boolean }): void {
    for (const each of paths) {
      const home = resolveLinks(path.dirname(path.join(this.path, each)));
      const file = path.join(home, path.basename(each));
      this.requireFolder(home);
      if (originals.includes(file)) {
        throw new NeedyError('usage', `${file} would be replaced by its own copy`, {
          hint: 'deploy to another folder, or name the file where it was built',
        });
      }
      const stats = fs.lstatSync(file, { throwIfNoEntry: false });
      if (stats && (stats.isDirectory() || !(mayReplace || this.own.has(each)))) {
        throw new NeedyError('usage', `${file} is in the way, and "needy deploy" did not put it there`, {
          hint: 'remove it, or deploy to another folder',
        });
      }
    }
  }

  /**
   * Runs `write`, and then removes the files that these programs used before and that no program uses now. Programs that
   * only an earlier run named stay as they are. Returns the paths that were removed.
   */
  update(uses: Uses, write: () => void): string[] {
    // A run that is interrupted must leave no file that the next run would take for the user's.
    const both = { ...this.earlier };
    for (const [user, paths] of Object.entries(uses)) both[user] = [...new Set([...paths, ...(both[user] ?? [])])];
    this.writeRecord(both);
    write();
    const now = { ...this.earlier, ...uses };
    const used = new Set(Object.values(now).flat());
    const unused = [...this.own].filter((each) => !used.has(each));
    const removed = unused.filter((each) => this.remove(each));
    this.writeRecord(now);
    return removed;
  }

  putFile(relative: string, from: string, mode: number): void {
    this.replace(relative, (staged) => {
      fs.copyFileSync(from, staged, fs.constants.COPYFILE_FICLONE);
      fs.chmodSync(staged, mode);
    });
  }

  putLink(relative: string, target: string): void {
    this.replace(relative, (staged) => fs.symlinkSync(target, staged));
  }

  /** Renaming leaves the old file intact for a program that is running from it, and for any hard link to it. */
  private replace(relative: string, make: (staged: string) => void): void {
    const file = path.join(this.path, relative);
    const staged = path.join(path.dirname(file), `.${uniqueName()}.tmp`);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    try {
      make(staged);
      fs.renameSync(staged, file);
    } finally {
      fs.rmSync(staged, { force: true });
    }
  }

  private remove(relative: string): boolean {
    const file = path.join(this.path, relative);
    const home = path.dirname(file);
    // If a link has taken the place of one of the folders, the file behind it is someone else's.
    if (!isDirectory(home) || resolveLinks(home) !== home) return false;
    if (fs.lstatSync(file, { throwIfNoEntry: false })?.isDirectory() !== false) return false;
    fs.unlinkSync(file);
    for (let above = home; above !== this.path && namesIn(above).length === 0; above = path.dirname(above))
      fs.rmdirSync(above);
    return true;
  }

  private writeRecord(uses: Uses): void {
    writeAtomically(path.join(this.path, RECORD_FILE), `${JSON.stringify({ format: 1, uses }, null, 2)}\n`);
  }

  private requireFolder(folder: string): void {
    if (isWithin(this.workspace, folder)) {
      throw new NeedyError('usage', `${folder} is inside the workspace, which Needy may empty`, {
        hint: 'deploy to a folder outside needs/, such as dist',
      });
    }
    const existing = ancestors(folder).find(statOf)!;
    if (!isDirectory(existing)) {
      throw new NeedyError('usage', `${existing} is a file, where a folder is needed`, {
        hint: 'the folder comes first, as in "needy deploy dist build/app"',
      });
    }
  }
}
