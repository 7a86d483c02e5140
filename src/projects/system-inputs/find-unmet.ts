import type { Requirement } from '../../distribution/receipt.js';
import { isFile } from '../../host/files.js';
import type { SystemSearch } from './system-search.js';

/**
 * Names the requirements of a cached build that this machine doesn't meet. The names go into the library's second key,
 * under which a build without those requirements is stored.
 */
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
      // A later Needy wrote a kind of requirement that this version can't check, so it counts as unmet.
      return [name];
  }
}
