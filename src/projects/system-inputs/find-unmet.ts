import type { Requirement } from '../../distribution/receipt.js';
import { isFile } from '../../host/files.js';
import type { SystemSearch } from './system-search.js';

/** Names what a cached build requires of the system and this machine lacks. The names go into the second key. */
export function findUnmet(requirements: Requirement[], search: SystemSearch): string[] {
  return [...new Set(requirements.flatMap((requirement) => unmetParts(requirement, search)))].sort();
}

function unmetParts({ kind, name, folder, machine = '', versions = [] }: Requirement, search: SystemSearch): string[] {
  const folders = folder === undefined ? [] : [folder];
  switch (kind) {
    case 'soname': {
      const found = search.findLoaded(name, machine, folders);
      if (!found) return [name];
      return versions.filter((version) => !found.versions.includes(version)).map((version) => `${name} (${version})`);
    }
    case 'link':
      return search.findLinked(name, folders) ? [] : [`-l${name}`];
    case 'header':
      return search.findHeader(name, folders) ? [] : [name];
    case 'file':
      return isFile(name) ? [] : [name];
    default:
      // A later Needy wrote a kind that this one can't check.
      return [name];
  }
}
