import path from 'node:path';
import { memo } from '../../base/memo.js';
import { isWithin } from '../../base/paths.js';
import { isFile } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import type { Recipe } from '../../needs/catalogue/recipe.js';
import type { Node } from '../../plan/graph.js';
import { foldersBelow } from '../../toolchain/add-dependencies.js';
import { readPackages } from '../../toolchain/read-package.js';
import type { Unit } from './find-units.js';
import type { Include } from './parse-includes.js';
import { isStandardHeader } from './standard-headers.js';

export type Origin =
  | { kind: 'local'; path: string }
  | { kind: 'standard' | 'system' | 'ignored' }
  | { kind: 'library'; library: string }
  | { kind: 'missing'; library: string | null };

export interface Surveyed {
  root: string;
  /** The project's own sources and headers. */
  files: string[];
  libraries: Node[];
  recipes: Recipe[];
  mapping: Record<string, string | null>;
  /** The compiler's own include folders. */
  systemPaths: string[];
}

/** Returns a function that says where a header comes from. */
export function headerClassifier({
  root,
  files,
  libraries,
  recipes,
  mapping,
  systemPaths,
}: Surveyed): (include: Include, from: string, unit: Unit) => Origin {
  const declared = new Set(libraries.map(({ subject }) => subject.name));
  const folders = libraries.map((library) => ({ library: library.subject.name, folders: headerFolders(library) }));
  const known = recipes.flatMap((recipe) =>
    (recipe.written.headers ?? []).map((header): [string, Recipe] => [header, recipe]),
  );
  const own = new Set(files);
  const elsewhere = new Map<string, Origin>();

  /** Returns the name under which the needs file declares a recipe's library, with that recipe or without. */
  const declaredAs = ({ name, written }: Recipe): string | undefined => {
    const plain = (text: string): string => text.toLowerCase().replace(/^lib/, '');
    const upstream = written.source.repository?.toLowerCase().replace(/^\w+:\/\/[^/]*\/|\.git$/g, '');
    return libraries.find(
      ({ subject, definition: { source, recipe } }) =>
        recipe?.name === name ||
        [name, ...(written['other-names'] ?? [])].map(plain).includes(plain(subject.name)) ||
        (upstream && 'url' in source && source.url.toLowerCase().includes(upstream)),
    )?.subject.name;
  };

  function classify(header: string): Origin {
    const isIn = (folder: string): boolean => isFile(path.join(folder, header));
    if (isStandardHeader(header)) return { kind: 'standard' };
    const wellKnown = claimOn(header, known);
    // A library may bundle a copy of another library's headers, so the owner that the catalogue names is preferred.
    const providers = folders.filter((each) => each.folders.some(isIn)).map(({ library }) => library);
    const library = (wellKnown && declaredAs(wellKnown)) || providers[0];
    if (library)
      return {
        kind: 'library',
        library: providers.length === 0 || providers.includes(library) ? library : providers[0]!,
      };
    if (systemPaths.some(isIn)) return { kind: 'system' };
    // The project's build may search folders that the scan doesn't know, so any project file with this path counts.
    const local = files.find((file) => file.endsWith(path.sep + path.normalize(header)));
    return local ? { kind: 'local', path: local } : { kind: 'missing', library: wellKnown?.name ?? null };
  }

  return ({ header, quoted }, from, { includePaths }) => {
    const found = [...(quoted ? [path.dirname(from)] : []), ...includePaths]
      .map((folder) => path.resolve(folder, header))
      .find(isFile);
    const file = found && fs.realpathSync(found);
    const owner =
      file && !own.has(file) && folders.find((each) => each.folders.some((folder) => isWithin(folder, file)));
    if (file && !owner && isWithin(root, file)) return { kind: 'local', path: file };
    const mapped = claimOn(header, Object.entries(mapping));
    if (mapped !== undefined)
      return mapped === null
        ? { kind: 'ignored' }
        : { kind: declared.has(mapped) ? 'library' : 'missing', library: mapped };
    if (owner) return { kind: 'library', library: owner.library };
    const origin = memo(elsewhere, header, () => classify(header));
    return file && origin.kind === 'missing' ? { kind: 'system' } : origin;
  };
}

/** Finds the longest claim that names the header or a folder above it, and returns that claim's value. */
function claimOn<T>(header: string, claims: [string, T][]): T | undefined {
  const matches = ([claim]: [string, T]): boolean =>
    claim === header || header.startsWith(claim.replace(/\/?\**$/, '/'));
  return claims.filter(matches).sort(([a], [b]) => b.length - a.length)[0]?.[1];
}

/**
 * Returns the folders that hold a library's installed headers. If the library is not installed but has a `directory`
 * source, returns the header folders of that source.
 */
export function headerFolders({ prefix, definition: { source } }: Node): string[] {
  const named = readPackages(prefix).flatMap(({ cflags }) =>
    cflags.flatMap((flag) => /^-I(.+)/s.exec(flag)?.[1] ?? []),
  );
  const installed = [...foldersBelow([prefix], 'include'), ...named.filter((folder) => isWithin(prefix, folder))];
  const atHand =
    source.kind === 'directory' && installed.length === 0 ? foldersBelow([source.path], 'include', 'src', '.') : [];
  return [...new Set([...installed, ...atHand.map((folder) => fs.realpathSync(folder))])];
}
