import path from 'node:path';
import { canonicalJson } from '../base/canonical-json.js';
import type { LibraryResult } from '../base/events.js';
import { memo } from '../base/memo.js';
import { flushFile, readState, writeFile } from '../host/files.js';
import { listTree } from '../host/list-tree.js';
import { type Layout, STATUS_FILE, universalDirectory } from '../needs/layout.js';
import type { Universal } from '../plan/checkout.js';
import { linkOrder } from '../plan/graph.js';
import type { Plan } from '../plan/make-plan.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { mergeTrees } from './merge-trees.js';
import type { WorkspaceUser } from './workspace-user.js';
import type { Workspace } from './workspace.js';

/** Groups a plan's builds by library, as the parts of a universal binary. Tools for this machine are left out. */
export function groupParts({ selected }: Plan, layout: Layout, universal: string): Map<string, PlannedLibrary[]> {
  const groups = new Map<string, PlannedLibrary[]>();
  for (const part of linkOrder(selected))
    memo(groups, universalDirectory(layout, part.subject.name, universal, part.target), () => []).push(part);
  return groups;
}

/**
 * Returns the text of a universal binary's status file, which says what the binary was merged from. A universal binary
 * is never cached, since merging is quick.
 */
function statusOf(parts: PlannedLibrary[], workspace: Workspace): string {
  const digests = Object.fromEntries(
    parts.map((part) => [part.subject.target, workspace.statusOf(part)?.receipt.digest]),
  );
  return canonicalJson({ format: 1, workspace: parts[0]!.places.workspace, parts: digests });
}

/** Whether every part is up to date, and `folder` holds the universal binary that was merged from these very parts. */
export function isMerged(folder: string, parts: PlannedLibrary[], workspace: Workspace): boolean {
  return (
    parts.every((part) => workspace.holds(part)) &&
    canonicalJson(readState(path.join(folder, STATUS_FILE)) ?? null) === statusOf(parts, workspace)
  );
}

/** Merges each library's builds into a universal binary, unless that is up to date. Returns a result per library. */
export async function mergeUniversal(
  plan: Plan,
  { name: universal }: Universal,
  run: WorkspaceUser,
): Promise<LibraryResult[]> {
  const { workspace } = run;
  const { layout, context } = run.checkout;
  const groups = groupParts(plan, layout, universal);
  const renames = [...groups].flatMap(([merged, parts]) =>
    parts.map(({ prefix }): [string, string] => [prefix, merged]),
  );

  const results: LibraryResult[] = [];
  for (const [merged, parts] of groups) {
    const subject = { ...parts[0]!.subject, target: `universal:${universal}` };
    const start = performance.now();
    const merge = async (): Promise<Pick<LibraryResult, 'outcome'>> => {
      if (!parts.every((part) => workspace.holds(part))) return { outcome: 'skipped' };
      if (isMerged(merged, parts, workspace)) return { outcome: 'up-to-date' };
      const folder = workspace.temporary();
      await mergeTrees(parts, { folder, renames, warn: (message, hint) => run.warn(subject, message, hint) }, run);
      // A merged library has no manifest to be checked against after a power loss, so its files are flushed to disk.
      for (const { type, file } of listTree(folder)) if (type === 'file') flushFile(file);
      writeFile(path.join(folder, STATUS_FILE), statusOf(parts, workspace));
      workspace.swapIn(folder, merged);
      return { outcome: 'built' };
    };
    const attainment = await (isMerged(merged, parts, workspace) ? merge() : workspace.withLock(subject, merge)).catch(
      (error: Error) => {
        context.signal.throwIfAborted();
        return { outcome: 'failed' as const, error };
      },
    );
    const result = { ...subject, key: null, cache: null, ...attainment, seconds: (performance.now() - start) / 1000 };
    context.emit({ type: 'finished', result });
    results.push(result);
  }
  return results;
}
