import path from 'node:path';
import { namesIn, remove } from '../host/files.js';
import { profileFolders } from '../needs/layout.js';
import { hostTarget } from '../toolchain/targets.js';
import { livingBuildFolders } from './build-folders.js';
import type { WorkspaceUser } from './workspace-user.js';

/**
 * Removes the installations that no profile and no living build folder uses, and those of libraries that have left the
 * needs file. Sources stay, since they may hold edits. Returns the folders that it removed.
 */
export async function removeUnused({ checkout, workspace }: WorkspaceUser): Promise<string[]> {
  const { layout } = checkout;
  const needs = await checkout.needs(hostTarget());
  const used = [
    ...[...needs.profiles.values()].map(({ folder }) => folder),
    ...livingBuildFolders(layout, { forgetOthers: true }).flatMap(({ uses }) => uses),
  ];
  // Another rendering of a template may still want a library.
  const isDeclared = (name: string): boolean => needs.isTemplate || needs.libraries.has(name);

  const removed: string[] = [];
  for (const folder of profileFolders(layout)) {
    const installations = path.join(layout.workspace, folder);
    const isUsed = used.includes(folder);
    for (const name of namesIn(installations).filter((each) => /^[^._]/.test(each) && !(isUsed && isDeclared(each)))) {
      const prefix = await workspace.discardBuilds(folder, name);
      if (prefix && isUsed) removed.push(prefix);
    }
    if (isUsed) continue;
    remove(installations);
    removed.push(installations);
  }
  return removed;
}
