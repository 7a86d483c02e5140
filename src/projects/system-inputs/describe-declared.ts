import path from 'node:path';
import { digestOf } from '../../base/digest.js';
import { NeedyError } from '../../base/errors.js';
import { readElfLibraries } from '../../distribution/binaries/elf-libraries.js';
import { digestOfFile } from '../../host/digest-of-file.js';
import { isFile } from '../../host/files.js';
import type { LibraryDefinition, SystemFile } from '../../needs/definitions.js';
import { isStandardHeader, isToolchainLibrary } from './standard-names.js';
import type { SystemSearch } from './system-search.js';

/** The file that a `{ library: … }` or `{ header: … }` entry of `system-dependencies` stands for on this machine. */
export function findDeclared({ library, header }: SystemFile, search: SystemSearch): string | undefined {
  if (header !== undefined) return search.findHeader(header);
  return path.isAbsolute(library!) ? [library!].find(isFile) : search.findLinked(library!);
}

/**
 * Describes a library's declared system files for its key. A shared library is described by its soname and symbol
 * versions, so that a bug fix in it causes no cache miss. Any other file ends up inside the build, so it is described
 * by the digest of its content.
 */
export function describeDeclared(
  { name, systemFiles }: LibraryDefinition,
  search: SystemSearch,
): Record<string, string> {
  const describe = (entry: SystemFile): [string, string] => {
    const label = entry.header === undefined ? `library ${entry.library}` : `header ${entry.header}`;
    // A pinned toolchain's key stands for its C library, and for all that a cross target has.
    const isStandard = entry.header === undefined ? isToolchainLibrary(entry.library!) : isStandardHeader(entry.header);
    if (!search.canAskCompiler && (isStandard || search.isCross)) return [label, 'of the toolchain'];
    const file = findDeclared(entry, search);
    if (file === undefined) {
      throw new NeedyError('missing-tool', `${name}: the compiler does not find its system dependency, the ${label}`, {
        hint: 'install its development package, or give the whole path of the file',
      });
    }
    const shared = readElfLibraries(file);
    return [label, shared?.soname ? `${shared.soname} ${digestOf(String(shared.versions))}` : digestOfFile(file)];
  };
  return Object.fromEntries(systemFiles.map(describe));
}
