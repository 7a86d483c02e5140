import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { Recipe } from './recipe.js';

/** Throws if a command line names a feature that the recipe lacks. */
export function requireFeatures({ name, written }: Recipe, asked: string[]): void {
  const known = Object.keys(written.features ?? {});
  const unknown = asked.find((feature) => !known.includes(feature));
  if (unknown !== undefined)
    throw new NeedyError('usage', `${name} has no feature "${unknown}"`, { hint: suggest(unknown, known) });
}
