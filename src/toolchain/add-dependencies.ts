import path from 'node:path';
import { isPlainWord } from '../base/shell.js';
import { isDirectory, namesIn } from '../host/files.js';

/** The folders with these names that exist below the prefixes. */
export function foldersBelow(prefixes: string[], ...names: string[]): string[] {
  return prefixes.flatMap((prefix) => names.map((name) => path.join(prefix, name))).filter(isDirectory);
}

export function libraryFolders(prefixes: string[]): string[] {
  return foldersBelow(prefixes, 'lib', 'lib64');
}

/** On Debian and its relatives CMake doesn't look into `lib64`, so it is given the packages there as a prefix of their own. */
export function cmakePrefixes(prefixes: string[]): string[] {
  return prefixes.flatMap((prefix) => [prefix, ...foldersBelow([prefix], 'lib64/cmake')]);
}

export function pkgConfigFolders(prefixes: string[]): string[] {
  return foldersBelow(prefixes, 'lib/pkgconfig', 'lib64/pkgconfig', 'share/pkgconfig');
}

export function sharedLibraryFolders(prefixes: string[]): string[] {
  const isShared = (name: string): boolean => /\.(so(\.\d+)*|dylib)$/.test(name);
  return libraryFolders(prefixes).filter((folder) => namesIn(folder).some(isShared));
}

/** Puts installed libraries where pkg-config, CMake, Autoconf and the shell look first. `programs` are those that can run here. */
export function addDependencies(
  environment: Record<string, string>,
  prefixes: string[],
  programs = prefixes,
): Record<string, string> {
  const result = { ...environment };
  const prepend = (name: string, values: string[], separator: string = path.delimiter): void => {
    if (values.length > 0) result[name] = [...values, result[name] || []].flat().join(separator);
  };
  prepend('PATH', foldersBelow(programs, 'bin'));
  prepend('PKG_CONFIG_PATH', pkgConfigFolders(prefixes));
  prepend('CMAKE_PREFIX_PATH', cmakePrefixes(prefixes));
  prepend('CMAKE_LIBRARY_PATH', foldersBelow(prefixes, 'lib64'));
  prepend('ACLOCAL_PATH', foldersBelow([...new Set([...prefixes, ...programs])], 'share/aclocal'));
  // Build systems disagree on how these two are quoted, so a path that needs quoting is left to pkg-config.
  const flags = (flag: string, folders: string[]): string[] =>
    folders.filter(isPlainWord).map((folder) => flag + folder);
  prepend('CPPFLAGS', flags('-I', foldersBelow(prefixes, 'include')), ' ');
  prepend('LDFLAGS', flags('-L', libraryFolders(prefixes)), ' ');
  return result;
}
