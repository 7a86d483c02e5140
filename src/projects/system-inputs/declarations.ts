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

export interface SystemKnowledge {
  search: SystemSearch;
  packages: SystemPackages;
  includes: IncludeGraph;
  openDatabase: () => Promise<PackageDatabase | undefined>;
}

/** What is left once everything that the declarations stand for is set aside. */
export async function withoutDeclared(taken: Taken, declared: Declaration[], known: SystemKnowledge): Promise<Taken> {
  let left = taken;
  for (const declaration of declared) {
    if (left.headers.length + left.libraries.length === 0) break;
    const { headers, libraries } = await (typeof declaration === 'string'
      ? coveredByPackage(declaration, left, known)
      : coveredByFile(declaration, left, known.search));
    // A header stands for those that it includes, as zlib.h does for zconf.h.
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
 * A .pc file names libraries, but no headers. Its headers are those in its own include folders, those that are named after
 * it, and those that the system installed together with it.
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
  // Asking the package database takes a moment, so it comes last.
  const reached = known.includes.reachedFrom(taken.headers.filter(isNamed));
  const needsDatabase = taken.headers.some((file) => !reached.has(file));
  const beside = needsDatabase ? await (await known.openDatabase())?.filesBeside(described.file) : undefined;
  return { headers: taken.headers.filter((file) => reached.has(file) || beside?.includes(file)), libraries };
}

/** `libpng16`, `png.h` and `png` have one stem. */
function stemOf(name: string): string {
  return linkNameOf(name.toLowerCase()).replace(/\.h\w*$|[-.\d]+$/g, '');
}

/** The fewest declarations that stand for all that was taken. Packages are preferred, since they carry a version. */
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
    // The file has vanished since the build.
    if (remains(left)) break;
  }
  return suggested;
}

/** The headers that no other of them includes. If they all include one another, any will do. */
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

/** A declaration as it is written in the needs file. */
export function formatDeclaration(declaration: Declaration): string {
  if (typeof declaration === 'string') return declaration;
  const [kind, name] =
    declaration.header === undefined ? ['library', declaration.library!] : ['header', declaration.header];
  return `{ ${kind}: ${/^[\w./+-]+$/.test(name) ? name : JSON.stringify(name)} }`;
}
