import { ANY_TARGET, chooseEntry } from './choose-entry.js';
import { defineDownload } from './define-download.js';
import type { ArchivesDefinition, LibraryDefinition, WrittenLibrary } from './definitions.js';
import type { NamedTarget } from './layout.js';
import { leavesFolder } from './resolve-project.js';

/** Checks the `archives` of every target, and chooses those of the target at hand. */
export function defineArchives(
  { archives = [], keep = [] }: WrittenLibrary,
  target: NamedTarget,
  resolve: (file: string) => string,
  error: LibraryDefinition['error'],
): ArchivesDefinition {
  const byLabel = Array.isArray(archives) ? { [ANY_TARGET]: archives } : archives;
  const entries = Object.entries(byLabel).map(([label, list]) => {
    const at = Array.isArray(archives) ? ['archives'] : ['archives', label];
    if (list.length === 0) throw error(at, 'is empty', 'give a "download" and its "checksum"');
    const downloads = list.map((written, index) => {
      const complain: typeof error = (inner, problem, hint) => error([...at, index, ...inner], problem, hint);
      if (leavesFolder(written.into ?? '')) throw complain(['into'], 'leads outside the library', 'remove ".."');
      return { ...defineDownload(written, resolve, complain), into: written.into };
    });
    return { label, downloads };
  });
  if (entries.length === 0) throw error(['archives'], 'is empty', 'list a "download" and its "checksum"');
  return {
    kind: 'archives',
    entries,
    chosen: chooseEntry(Object.keys(byLabel), target),
    target: `${target.platform}:${target.architecture}`,
    keep,
  };
}
