import path from 'node:path';
import { escapeRegExp } from '../base/replace-path.js';
import { secondsOf } from '../distribution/keep-times.js';
import { isDirectory, remove } from '../host/files.js';
import { type Fingerprint, fingerprintOf } from '../host/fingerprint.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';
import type { ProjectOptions } from '../needs/definitions.js';
import type { Layout } from '../needs/layout.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { setSourceAside, updateStamp, WITHOUT_GIT } from './source-stamp.js';
import type { WorkspaceUser } from './workspace-user.js';

// Builds write into their source, so an edit by a person can't be told from the build's own work. A build that may be
// stored therefore runs in a private copy, beside `source` so that relative paths lead to the same places. When the
// build has ended, the copy takes the place of `source`.

export const PRIVATE_SOURCE = 'source-copy';

export function privateSourceOf({ sourceFolder }: PlannedLibrary): string {
  return path.join(path.dirname(sourceFolder), PRIVATE_SOURCE);
}

/** One build's private copy of its source. The caller holds the library's lock. */
export class PrivateSource {
  private readonly folder: string;
  /** The fingerprint of `source`, once that holds a copy. */
  private shown: Fingerprint | undefined;

  /** Moves the source to the private folder, so that fetching can go on from the clone that is already there. */
  constructor(
    private readonly library: PlannedLibrary,
    private readonly run: WorkspaceUser,
  ) {
    this.folder = privateSourceOf(library);
    const isLeftByKilledRun = fs.lstatSync(this.folder, { throwIfNoEntry: false })?.isDirectory();
    if (isLeftByKilledRun && !isDirectory(library.sourceFolder)) return;
    remove(this.folder);
    if (isDirectory(library.sourceFolder)) fs.renameSync(library.sourceFolder, this.folder);
  }

  /** Gives `source` a copy of the private folder, for people and for steps to read during the build. */
  show(): void {
    const { sourceFolder } = this.library;
    this.clearSource();
    try {
      copyTree(this.folder, sourceFolder);
    } finally {
      this.shown = fingerprintOf([sourceFolder], WITHOUT_GIT);
      updateStamp(this.library, this.run, { leftAtMs: Date.now() + 1 });
    }
  }

  /** Whether `source` has been edited since it was shown. A step may have read the edit, by a path of its own making. */
  isEdited(): boolean {
    const { sourceFolder } = this.library;
    return this.shown ? fingerprintOf([sourceFolder], WITHOUT_GIT) !== this.shown : isDirectory(sourceFolder);
  }

  /** Makes the private folder the source again, with all that the build wrote there. A link can keep its path valid. */
  giveBack({ isStillNamed }: { isStillNamed: boolean }): void {
    const { sourceFolder } = this.library;
    if (!isDirectory(this.folder)) return;
    this.clearSource();
    fs.renameSync(this.folder, sourceFolder);
    if (isStillNamed) fs.symlinkSync(process.platform === 'win32' ? sourceFolder : 'source', this.folder, 'junction');
  }

  private clearSource(): void {
    if (this.isEdited() && isDirectory(this.library.sourceFolder)) setSourceAside(this.library, this.run);
    remove(this.library.sourceFolder);
  }
}

/** Files keep their times, so that the copy doesn't look edited. */
function copyTree(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const { path: name, file, type, stats } of listTree(from)) {
    const copy = path.join(to, name);
    if (type === 'directory') fs.mkdirSync(copy);
    else if (type === 'symlink') fs.symlinkSync(fs.readlinkSync(file), copy);
    else {
      fs.copyFileSync(file, copy, fs.constants.COPYFILE_FICLONE);
      const seconds = secondsOf(Math.floor(stats.mtimeMs * 1000));
      fs.utimesSync(copy, seconds, seconds);
    }
  }
}

/** The project's keys, with each mention of the library's own source folder leading to the private copy instead. */
export function usingPrivateSource({ definition, subject }: PlannedLibrary, layout: Layout): ProjectOptions {
  const library = `(?:${escapeRegExp(layout.workspace)}|/needs)/${escapeRegExp(subject.name)}`;
  const mention = new RegExp(`(${library}|\\{build_directory\\}(?:/\\.\\.){3,})/source(?![\\w.-])`, 'g');
  return JSON.parse(JSON.stringify(definition.project), (_, value: unknown) =>
    typeof value === 'string' ? value.replace(mention, `$1/${PRIVATE_SOURCE}`) : value,
  ) as ProjectOptions;
}
