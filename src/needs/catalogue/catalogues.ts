import path from 'node:path';
import { compareText } from '../../base/canonical-json.js';
import { memo } from '../../base/memo.js';
import { ancestors } from '../../base/paths.js';
import { closest } from '../../base/suggest.js';
import { isFile, namesIn } from '../../host/files.js';
import { readRecipe } from './read-recipe.js';
import type { Recipe } from './recipe.js';

/** One folder of recipes. */
export interface Catalogue {
  /** What messages and the lock call it. */
  origin: string;
  folder: string;
}

export const BUILT_IN = 'built-in';

/** The catalogue that comes with Needy. It lies beside `schemas`, above both the source and the bundle. */
export function builtInCatalogue(): Catalogue {
  const isTop = (folder: string): boolean => isFile(path.join(folder, 'schemas', 'recipe.schema.json'));
  const top = ancestors(import.meta.dirname).find(isTop) ?? import.meta.dirname;
  return { origin: BUILT_IN, folder: path.join(top, 'catalogue') };
}

/** Several catalogues as one. Where two have a recipe of the same name, the earlier catalogue's counts. */
export class Catalogues {
  private readonly homes = new Map<string, { catalogue: Catalogue; file: string }>();
  private readonly recipes = new Map<string, Recipe>();

  constructor(readonly folders: Catalogue[]) {
    for (const catalogue of folders) {
      for (const file of namesIn(catalogue.folder)) {
        const name = /^([A-Za-z0-9][\w.+-]*)\.ya?ml$/.exec(file)?.[1];
        if (name !== undefined && !this.homes.has(name)) this.homes.set(name, { catalogue, file });
      }
    }
  }

  names(): string[] {
    return [...this.homes.keys()].sort(compareText);
  }

  find(name: string): Recipe | undefined {
    const home = this.homes.get(name);
    if (!home) return undefined;
    const { origin, folder } = home.catalogue;
    const label = origin === BUILT_IN ? path.join(folder, home.file) : `${origin}/${home.file}`;
    return memo(this.recipes, name, () => ({
      name,
      origin,
      folder,
      written: readRecipe(path.join(folder, home.file), label),
    }));
  }

  all(): Recipe[] {
    return this.names().map((name) => this.find(name)!);
  }

  /** Finds a recipe by its name or one of its `other-names`, in any letter case. */
  findByAnyName(word: string): Recipe | undefined {
    const is = (name: string): boolean => name.toLowerCase() === word.toLowerCase();
    return (
      this.find(word) ??
      this.find(this.names().find(is) ?? '') ??
      this.all().find(({ written }) => written['other-names']?.some(is))
    );
  }

  /** The recipe that someone who wrote an unknown name most likely meant. */
  nearest(word: string): string | undefined {
    const owners = new Map(
      this.all().flatMap(({ name, written }) =>
        [written['other-names'] ?? [], written.vcpkg ?? [], written.conan ?? [], written.cmake?.package ?? []]
          .flat()
          .map((other) => [other, name] as const),
      ),
    );
    for (const name of this.names()) owners.set(name, name);
    const spellings = [word, word.replace(/^lib/i, ''), `lib${word}`];
    const exact = [...owners.keys()].find((name) =>
      spellings.some((each) => each.toLowerCase() === name.toLowerCase()),
    );
    // Of two names that are equally near, a recipe's own comes first.
    return owners.get(exact ?? closest(word, [...this.names(), ...owners.keys()]) ?? '');
  }
}
