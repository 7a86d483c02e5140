import path from 'node:path';
import { memo } from '../../base/memo.js';
import { isWithin, withSlashes } from '../../base/paths.js';
import { isFile, realPathOf } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { withoutComments } from '../../toolchain/without-comments.js';
import type { PackageDatabase } from './package-database.js';
import { isStandardHeader } from './standard-names.js';
import { isSharedFolder, type SystemSearch } from './system-search.js';

/** Returns the headers in `read` that belong neither to the workspace nor to the toolchain. */
export async function foreignHeaders(
  read: Set<string>,
  workspace: string,
  search: SystemSearch,
  openDatabase: () => Promise<PackageDatabase | undefined>,
): Promise<string[]> {
  // Real paths are compared, because a link in the source may lead to a header of the system, and a relative path may
  // climb out of the workspace.
  const outside = [...read].filter(isFile).filter((file) => !isWithin(workspace, realPathOf(file)));
  const spelled = outside.map((file) => (file.includes('/../') || isWithin(workspace, file) ? realPathOf(file) : file));
  const others = [...new Set(spelled.map((file) => path.normalize(file)))].filter(
    (file) => !search.belongsToCompiler(file) && !search.belongsToCompiler(realPathOf(file)),
  );
  if (others.length === 0) return [];
  const database = await openDatabase();
  const shared = search.headerFolders.filter(isSharedFolder).filter((folder) => folder.startsWith('/usr/include'));
  const isStandard = (file: string): boolean =>
    database
      ? database.standardFiles.has(file) || database.standardFiles.has(realPathOf(file))
      : shared.some((folder) => isWithin(folder, file) && isStandardHeader(path.relative(folder, file)));
  return others.filter((file) => !isStandard(file)).sort();
}

/** Returns the shortest `#include` name that leads the compiler to this header, or else the header's whole path. */
export function includeNameOf(file: string, search: SystemSearch): string {
  const names = search.headerFolders
    .filter((folder) => isWithin(folder, file))
    .map((folder) => withSlashes(path.relative(folder, file)))
    .filter((name) => search.findHeader(name) === file);
  return names.sort((a, b) => a.length - b.length)[0] ?? file;
}

/** Tells which headers from a given list a file includes. An `#include` counts in any branch of a conditional. */
export class IncludeGraph {
  private readonly edges = new Map<string, Map<string, string>>();
  private readonly byBaseName = new Map<string, string[]>();

  constructor(headers: string[]) {
    for (const file of headers) memo(this.byBaseName, path.basename(file), () => []).push(file);
  }

  /** Maps each header that the file includes directly to the name in its `#include` line. */
  includedBy(file: string): Map<string, string> {
    return memo(this.edges, file, () => {
      const text = fs.readFileSync(file, 'latin1');
      const namesIn = (source: string): [string, string][] =>
        [...source.matchAll(/^[ \t]*#[ \t]*(?:include|include_next|import)[ \t]*[<"]([^>"\n]+)/gm)].flatMap(
          ([, name]) => this.headersCalled(name!, file).map((header): [string, string] => [header, name!]),
        );
      // Removing comments is slow and most files include none of the headers, so it is done only after a first match.
      return new Map(namesIn(text).length > 0 ? namesIn(withoutComments(text)) : []);
    });
  }

  /** Returns the files, and every header that they include directly or indirectly. */
  reachedFrom(files: string[]): Set<string> {
    const reached = new Set(files);
    for (const file of reached) for (const header of this.includedBy(file).keys()) reached.add(header);
    return reached;
  }

  private headersCalled(name: string, includer: string): string[] {
    const beside = path.resolve(path.dirname(includer), name);
    return (this.byBaseName.get(path.posix.basename(name)) ?? []).filter(
      (header) => header === beside || withSlashes(header).endsWith(`/${name}`),
    );
  }
}
