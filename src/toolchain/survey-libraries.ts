import path from 'node:path';
import { dependenciesLast } from '../base/order.js';
import { isFile, namesIn } from '../host/files.js';
import { libraryFolders } from './add-dependencies.js';
import { type Symbols, systemLibrariesFor } from './system-libraries.js';
import type { Target } from './targets.js';

/** How to link the files of a library that came with no .pc file. */
export interface Linking {
  /** The names that `-l` takes, in the order of linking. */
  names: string[];
  /** The flags for the system libraries that the library's files need, such as -lm. */
  system: string[];
}

/** Returns what `nm` prints for these arguments, or an empty text if `nm` can't be run. */
export type AskNm = (args: string[]) => Promise<string>;

/** Finds the file in a build directory that a `-l` flag stands for. Like a linker, it prefers a shared library. */
export function libraryFile(flag: string, prefix: string): string | undefined {
  const name = /^-l(.+)/.exec(flag)?.[1];
  const files = name ? [...['so', 'dylib', 'dll.a', 'a'].map((kind) => `lib${name}.${kind}`), `${name}.lib`] : [];
  return ['lib', 'lib64'].flatMap((folder) => files.map((file) => path.join(prefix, folder, file))).find(isFile);
}

/**
 * Works out how to link each `lib*` file of a build directory. The result has an entry for each file, and an entry
 * under the library's own name that links all the files.
 */
export async function surveyLibraries(
  library: string,
  prefix: string,
  target: Target,
  askNm: AskNm,
): Promise<Map<string, Linking>> {
  const names = libraryNames(prefix);
  const symbols = new Map<string, Symbols>();
  for (const name of names) {
    const archive = libraryFolders([prefix])
      .map((folder) => path.join(folder, `lib${name}.a`))
      .find(isFile);
    symbols.set(name, parseSymbols(archive ? await askNm(['-gP', archive]) : ''));
  }

  // A linker searches each archive once, so an archive must come before those whose symbols it uses.
  const providers = new Map(
    [...symbols].map(([name, { used }]) => [
      name,
      names.filter((other) => used.some((symbol) => symbols.get(other)!.defined.has(symbol))),
    ]),
  );
  const linking = (wanted: string[]): Linking => {
    const ordered = dependenciesLast(wanted, (name) => providers.get(name)!);
    // Only static archives count here, because a shared library records the system libraries that it needs.
    const archives = ordered
      .filter((name) => libraryFile(`-l${name}`, prefix)?.endsWith(`lib${name}.a`))
      .map((name) => symbols.get(name)!);
    const defined = new Set(archives.flatMap((archive) => [...archive.defined]));
    const used = archives.flatMap((archive) => archive.used).filter((symbol) => !defined.has(symbol));
    return { names: ordered, system: systemLibrariesFor({ defined, used }, target) };
  };
  return new Map([...names.map((name): [string, Linking] => [name, linking([name])]), [library, linking(names)]]);
}

function libraryNames(prefix: string): string[] {
  const nameOf = (file: string): string | undefined =>
    (/^lib(.+?)\.(dll\.a|a|so|dylib)$/.exec(file) ?? /^(.+)\.lib$/.exec(file))?.[1];
  const files = libraryFolders([prefix]).flatMap(namesIn);
  return [...new Set(files.flatMap((file) => nameOf(file) ?? []))];
}

function parseSymbols(listing: string): Symbols {
  const matching = (pattern: RegExp): string[] => [...listing.matchAll(pattern)].map(([, symbol]) => symbol!);
  const defined = new Set(matching(/^(\S+) [A-TV-Z] /gm));
  return { defined, used: [...new Set(matching(/^(\S+) U\b/gm))].filter((symbol) => !defined.has(symbol)) };
}
