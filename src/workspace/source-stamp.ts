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
  /** Which source it holds; absent while it holds only a part. */
  fingerprint?: string | undefined;
  commit?: string | undefined;
  /** Whatever changed after this, a person changed. */
  leftAtMs: number;
}

/** Editors and prompts refresh a clone's own files all the time. That is no edit. */
export const WITHOUT_GIT = { skip: (file: string): boolean => path.basename(file) === '.git' };

function stampFile({ subject }: PlannedLibrary, { workspace }: WorkspaceUser): string {
  return workspace.pathOf(subject.name, 'source.json');
}

/** Tells one version of a source, with its patches, from another. */
export function sourceIdOf({ inputs }: PlannedLibrary): string {
  return digestOf(canonicalJson([inputs.source, inputs.patches ?? [], inputs.project?.['post-clean'] ?? []]));
}

export function readStamp(library: PlannedLibrary, run: WorkspaceUser): SourceStamp | undefined {
  const stamp = readState<SourceStamp>(stampFile(library, run));
  return stamp?.format === 1 ? stamp : undefined;
}

export function updateStamp(library: PlannedLibrary, run: WorkspaceUser, changes: Partial<SourceStamp>): void {
  writeAtomically(
    stampFile(library, run),
    JSON.stringify({ format: 1, leftAtMs: 0, ...readStamp(library, run), ...changes }),
  );
}

/** Moves a source that a person has changed out of harm's way, and says where to. */
export function setEditsAside(library: PlannedLibrary, run: WorkspaceUser): void {
  if (isEdited(library, run)) setSourceAside(library, run);
}

export function isEdited(library: PlannedLibrary, run: WorkspaceUser): boolean {
  return hasEdits(library.sourceFolder, readStamp(library, run)?.leftAtMs ?? leftByOriginalAtMs(library, run));
}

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
  // With the clone's history in place, a clean source needs no network.
  const history = path.join(aside, '.git');
  if (library.source.kind === 'repository' && isDirectory(history))
    fs.cpSync(history, path.join(sourceFolder, '.git'), { recursive: true });
}

/** A time in the future came out of an archive. A folder's time tells of a file that was moved in. */
function hasEdits(folder: string, sinceMs: number): boolean {
  const entries = isDirectory(folder) ? listTree(folder, WITHOUT_GIT) : [];
  const isEdit = ({ mtimeMs }: { mtimeMs: number }): boolean => mtimeMs > sinceMs && mtimeMs < Date.now() + 60_000;
  return entries.length > 0 && (isEdit(fs.statSync(folder)) || entries.some(({ stats }) => isEdit(stats)));
}

/** The original Needy leaves no stamp, but it writes a status as each build from a clean source ends. */
function leftByOriginalAtMs({ subject, prefix }: PlannedLibrary, { checkout }: WorkspaceUser): number {
  const status = path.join(prefix, STATUS_FILE);
  const isOriginal =
    namesIn(prefix).includes(STATUS_FILE) && readState<{ configuration?: string }>(status)?.configuration;
  return isOriginal && !checkout.devModes.has(subject.name) ? fs.statSync(status).mtimeMs : 0;
}
