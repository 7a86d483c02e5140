import type { Catalogues } from '../needs/catalogue/catalogues.js';
import { chooseVersion } from '../needs/catalogue/choose-version.js';
import type { Recipe } from '../needs/catalogue/recipe.js';
import { requireFeatures } from '../needs/catalogue/require-features.js';
import type { WrittenLibrary } from '../needs/definitions.js';
import type { Checkout } from '../plan/checkout.js';
import { hostTarget } from '../toolchain/targets.js';

export interface EntryOptions {
  version?: string | undefined;
  commit?: string | undefined;
  features?: string[] | undefined;
}

/** Returns the needs file's entry for a library of this name that takes the recipe. */
export async function describeRecipeEntry(
  name: string,
  recipe: Recipe,
  { version, commit, features = [] }: EntryOptions,
  checkout: Checkout,
): Promise<WrittenLibrary> {
  requireFeatures(recipe, features);
  return {
    ...(name !== recipe.name && { recipe: recipe.name }),
    ...(commit === undefined ? { version: version ?? (await usualRange(name, recipe, checkout)) } : { commit }),
    ...(features.length > 0 && { features }),
    ...(recipe.written['test-only'] && { 'test-only': true }),
  };
}

/** Finds the recipe whose upstream is this repository. */
export function recipeOfRepository(url: string, catalogues: Catalogues): Recipe | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/(\.git)?\/*$/, '');
  return catalogues.all().find(({ written }) => plain(written.source.repository ?? '') === plain(url));
}

/** A `^` range from the version that the project already uses, or else from the one that `*` would get. */
async function usualRange(name: string, recipe: Recipe, checkout: Checkout): Promise<string> {
  const inUse = (await checkout.needs(hostTarget())).libraries.get(name)?.recipe?.version;
  const version = inUse ?? (await chooseVersion(recipe, ['*'], (url) => checkout.shelf.listTags(url, name)));
  return version === undefined
    ? '*'
    : `^${version
        .split('.')
        .slice(0, 3)
        .join('.')
        .replace(/[a-z]$/, '')}`;
}
