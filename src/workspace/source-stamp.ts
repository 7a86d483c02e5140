import path from 'node:path';
import { canonicalJson } from '../base/canonical-json.js';
import { digestOf } from '../base/digest.js';
import { isDirectory, namesIn, readState, writeAtomically } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';
import { STATUS_FILE } from '../needs/layout.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import type { WorkspaceUser } from './workspace-user.js';

/** What Needy last did to a library's source folder. */
export interface SourceStamp {
  format: 1;
  /** Which source the folder holds, from `sourceIdOf`. Absent while the source is incomplete. */
  fingerprint?: string | undefined;
  commit?: string | undefined;
  /** When Needy last finished with the folder. Any later change is an edit by the user. */
  leftAtMs: number;
}

/** Skips `.git` when looking for edits, because editors and shell prompts refresh the files in there all the time. */
export const WITHOUT_GIT = { skip: (file: string): boolean => path.basename(file) === '.git' };

function stampFile({ subject }: PlannedLibrary, { workspace }: WorkspaceUser): string {
  return workspace.pathOf(subject.name, 'source.json');
}

/** Returns a digest that identifies a prepared source: its version, its patches and its `post-clean` steps. */
export function sourceIdOf({ inputs }: PlannedLibrary): string {
  return digestOf(canonicalJson([inputs.source, inputs.patches ?? [], inputs.project?.['post-clean'] ?? []]));
}

/** Reads the stamp of a library's source folder. Returns undefined if there is none in a known format. */
export function readStamp(library: PlannedLibrary, run: WorkspaceUser): SourceStamp | undefined {
  const stamp = readState<SourceStamp>(stampFile(library, run));
  return stamp?.format === 1 ? stamp : undefined;
}

/** Changes some fields of a source folder's stamp, and keeps the others. */
export function updateStamp(library: PlannedLibrary, run: WorkspaceUser, changes: Partial<SourceStamp>): void {
  writeAtomically(
    stampFile(library, run),
    JSON.stringify({ format: 1, leftAtMs: 0, ...readStamp(library, run), ...changes }),
  );
}

/** If the user has edited the source, moves it to a set-aside folder and warns where it went. */
export function setEditsAside(library: PlannedLibrary, run: WorkspaceUser): void {
  if (isEdited(library, run)) setSourceAside(library, run);
}

/** Whether a library's source folder has changed since Needy last finished with it. */
export function isEdited(library: PlannedLibrary, run: WorkspaceUser): boolean {
  return hasEdits(library.sourceFolder, readStamp(library, run)?.leftAtMs ?? leftByOriginalAtMs(library, run));
}

/** Moves a library's source to a new set-aside folder, and warns where it went. */
export function setSourceAside(library: PlannedLibrary, run: WorkspaceUser): void {
  const { subject, sourceFolder } = library;
  const aside = run.workspace.newSetAsideFolder(subject.name);
  fs.mkdirSync(path.dirname(aside), { recursive: true });
  fs.renameSync(sourceFolder, aside);
  run.warn(
    subject,
    `its source has been changed, and is set aside in ${aside}`,
    `to build with changes, run "needy dev enable ${subject.name}" first`,
  );
  // The clone's history is copied back, so that a clean source can be checked out without the network.
  const history = path.join(aside, '.git');
  if (library.source.kind === 'repository' && isDirectory(history))
    fs.cpSync(history, path.join(sourceFolder, '.git'), { recursive: true });
}

/**
 * Whether anything in the folder was modified after `sinceMs`. A time in the future is not an edit, since it came out
 * of an archive. Folders' times count too, because they show that a file was moved in.
 */
function hasEdits(folder: string, sinceMs: number): boolean {
  const entries = isDirectory(folder) ? listTree(folder, WITHOUT_GIT) : [];
  const isEdit = ({ mtimeMs }: { mtimeMs: number }): boolean => mtimeMs > sinceMs && mtimeMs < Date.now() + 60_000;
  return entries.length > 0 && (isEdit(fs.statSync(folder)) || entries.some(({ stats }) => isEdit(stats)));
}

/**
 * Returns when the original Needy last finished with a source, or 0 if that is unknown. The original leaves no stamp,
 * but it writes a status file at the end of each build from a clean source, so that file's time is used.
 */
function leftByOriginalAtMs({ subject, prefix }: PlannedLibrary, { checkout }: WorkspaceUser): number {
  const status = path.join(prefix, STATUS_FILE);
  const isOriginal =
    namesIn(prefix).includes(STATUS_FILE) && readState<{ configuration?: string }>(status)?.configuration;
  return isOriginal && !checkout.devModes.has(subject.name) ? fs.statSync(status).mtimeMs : 0;
}
