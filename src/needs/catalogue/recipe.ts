import type { WrittenFeature, WrittenPart, WrittenRecipe } from '#generated/recipe-file';

export type { WrittenFeature, WrittenPart, WrittenRecipe };

/** A recipe as a catalogue holds it. */
export interface Recipe {
  name: string;
  /** The catalogue that it came from: `built-in`, a folder as the needs file names it, or a repository with its commit. */
  origin: string;
  /** The folder that its patches' paths start from. */
  folder: string;
  written: WrittenRecipe;
}

/** A recipe as the lock holds it: for one library at one version, with all that a build needs of the catalogue. */
export interface LockedRecipe {
  library: string;
  name: string;
  version: string;
  catalogue: string;
  recipe: WrittenRecipe;
  /** The text of each patch, by the path that the recipe gives. */
  patches: Record<string, string>;
}

/** Lists every part of a recipe that may add keys, whichever features and cases apply. */
export function allParts(recipe: WrittenRecipe): WrittenPart[] {
  const features = Object.values(recipe.features ?? {});
  return [recipe, ...features, ...features.flatMap(({ without }) => without ?? []), ...(recipe.cases ?? [])];
}
