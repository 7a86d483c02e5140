import { canonicalJson } from '../base/canonical-json.js';
import type { LockedRecipe } from '../needs/catalogue/recipe.js';

/** How a library's recipe differs between the lock and the catalogues. */
export interface RecipeChange {
  name: string;
  /** The version that the lock held, or null if it held none. */
  previous: string | null;
  version: string;
  /** Whether the version or anything else in the recipe differs. */
  changed: boolean;
}

/** Compares recipes that were just read with those in the lock. */
export function compareRecipes(locked: LockedRecipe[], renewed: LockedRecipe[]): RecipeChange[] {
  const contentOf = (entry: LockedRecipe | undefined): string => canonicalJson({ ...entry, catalogue: undefined });
  const changes = renewed.map((entry) => {
    const earlier = locked.filter(({ library }) => library === entry.library);
    const previous = earlier.find(({ version }) => version === entry.version) ?? earlier[0];
    const changed = contentOf(previous) !== contentOf(entry);
    return { name: entry.library, previous: previous?.version ?? null, version: entry.version, changed };
  });
  return [...new Map(changes.map((change) => [`${change.name} ${change.version}`, change])).values()];
}
