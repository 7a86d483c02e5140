import path from 'node:path';
import { isWithin } from '../../base/paths.js';
import { readElfLibraries } from '../../distribution/binaries/elf-libraries.js';
import { realPathOf } from '../../host/files.js';
import type { SystemFile } from '../../needs/definitions.js';
import { findDeclared } from './describe-declared.js';
import type { PackageDatabase } from './package-database.js';
import { linkNameOf } from './standard-names.js';
import { type IncludeGraph, includeNameOf } from './system-headers.js';
import type { SystemLibrary } from './system-libraries.js';
import type { SystemPackages } from './system-packages.js';
import { isSharedFolder, type SystemSearch } from './system-search.js';

/** An entry of `system-dependencies`: a pkg-config package, or one file. */
export type Declaration = string | SystemFile;

/** What a build took from the system. */
export interface Taken {
  headers: string[];
  libraries: SystemLibrary[];
}

/** The means of looking up the system's headers, libraries and packages for one build. */
export interface SystemKnowledge {
  search: SystemSearch;
  packages: SystemPackages;
  includes: IncludeGraph;
  openDatabase: () => Promise<PackageDatabase | undefined>;
}

/** Returns the headers and libraries in `taken` that none of the declarations covers. */
export async function withoutDeclared(taken: Taken, declared: Declaration[], known: SystemKnowledge): Promise<Taken> {
  let left = taken;
  for (const declaration of declared) {
    if (left.headers.length + left.libraries.length === 0) break;
    const { headers, libraries } = await (typeof declaration === 'string'
      ? coveredByPackage(declaration, left, known)
      : coveredByFile(declaration, left, known.search));
    // Declaring a header also covers the headers that it includes, as zlib.h covers zconf.h.
    const reached = known.includes.reachedFrom(headers);
    left = {
      headers: left.headers.filter((file) => !reached.has(file)),
      libraries: left.libraries.filter((library) => !libraries.includes(library)),
    };
  }
  return left;
}

function coveredByFile(entry: SystemFile, taken: Taken, search: SystemSearch): Taken {
  const file = findDeclared(entry, search);
  if (file === undefined) return { headers: [], libraries: [] };
  const isIt = (other: string): boolean => realPathOf(other) === realPathOf(file);
  if (entry.header !== undefined) return { headers: [file, ...taken.headers.filter(isIt)], libraries: [] };
  return { headers: [], libraries: taken.libraries.filter((each) => isIt(each.file) || each.link === entry.library) };
}

/**
 * Returns the part of `taken` that a pkg-config package covers. A .pc file names libraries but no headers, so a header
 * counts as the package's if it lies in the package's own include folders, is named after the package, or was installed
 * by the same system package as the .pc file.
 */
async function coveredByPackage(name: string, taken: Taken, known: SystemKnowledge): Promise<Taken> {
  const { search, packages } = known;
  const described = await packages.describe(name);
  if (!described) return { headers: [], libraries: [] };
  const { links, libraryFolders, headerFolders } = described;

  const files = links.flatMap((link) => search.findLinked(link, libraryFolders) ?? []);
  const sonames = files.flatMap((file) => readElfLibraries(file)?.soname ?? []);
  const libraries = taken.libraries.filter(
    (each) => each.package === name || links.includes(each.link) || sonames.includes(path.basename(each.file)),
  );

  const stems = [name, ...links].map(stemOf);
  const isNamed = (file: string): boolean =>
    headerFolders.some((folder) => !isSharedFolder(folder) && isWithin(folder, file)) ||
    stems.includes(stemOf(includeNameOf(file, search).split('/')[0]!));
  // The package database is slow to ask, so it is asked only if some headers are still not covered.
  const reached = known.includes.reachedFrom(taken.headers.filter(isNamed));
  const needsDatabase = taken.headers.some((file) => !reached.has(file));
  const beside = needsDatabase ? await (await known.openDatabase())?.filesBeside(described.file) : undefined;
  return { headers: taken.headers.filter((file) => reached.has(file) || beside?.includes(file)), libraries };
}

/** Reduces the name of a package, library or header to its stem: `libpng16`, `png.h` and `png` all give `png`. */
function stemOf(name: string): string {
  return linkNameOf(name.toLowerCase()).replace(/\.h\w*$|[-.\d]+$/g, '');
}

/**
 * Suggests a short list of declarations that covers everything in `taken`. Packages are preferred to single files,
 * because a package has a version.
 */
export async function suggestDeclarations(taken: Taken, known: SystemKnowledge): Promise<Declaration[]> {
  const suggested: Declaration[] = [];
  for (let left = taken; left.headers.length + left.libraries.length > 0;) {
    const [library, header] = [left.libraries[0], topHeaders(left.headers, known.includes)[0]!];
    const remains = (after: Taken): boolean =>
      library ? after.libraries.includes(library) : after.headers.includes(header);
    const candidates = library ? await candidatesForLibrary(library, known) : await candidatesForHeader(header, known);
    for (const candidate of candidates) {
      const after = await withoutDeclared(left, [candidate], known);
      if (remains(after)) continue;
      suggested.push(candidate);
      left = after;
      break;
    }
    // No candidate covers the file, which means that it has vanished since the build. Going on would loop forever.
    if (remains(left)) break;
  }
  return suggested;
}

/** Returns the headers that no other header in the list includes. If every header is included, returns the first. */
export function topHeaders(headers: string[], includes: IncludeGraph): string[] {
  const included = new Set(
    headers.flatMap((file) => [...includes.includedBy(file).keys()].filter((to) => to !== file)),
  );
  const top = headers.filter((file) => !included.has(file));
  return top.length > 0 ? top : headers.slice(0, 1);
}

async function candidatesForLibrary(library: SystemLibrary, known: SystemKnowledge): Promise<Declaration[]> {
  const provider = library.package ?? (await known.packages.providerOf(library.link));
  return [provider ?? [], { library: library.link }, { library: library.file }].flat();
}

async function candidatesForHeader(file: string, known: SystemKnowledge): Promise<Declaration[]> {
  const beside = (await (await known.openDatabase())?.filesBeside(file)) ?? [];
  const packages = beside.filter((each) => each.endsWith('.pc')).map((each) => path.basename(each, '.pc'));
  return [...packages.sort((a, b) => a.length - b.length).slice(0, 1), { header: includeNameOf(file, known.search) }];
}

/** Formats a declaration as it would be written in the needs file. */
export function formatDeclaration(declaration: Declaration): string {
  if (typeof declaration === 'string') return declaration;
  const [kind, name] =
    declaration.header === undefined ? ['library', declaration.library!] : ['header', declaration.header];
  return `{ ${kind}: ${/^[\w./+-]+$/.test(name) ? name : JSON.stringify(name)} }`;
}
