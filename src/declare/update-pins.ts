import { compareText } from '../base/canonical-json.js';
import { settleAll } from '../base/job-pool.js';
import { condaPinId, readLock, tagOf } from '../needs/lock-file.js';
import type { Checkout } from '../plan/checkout.js';
import { Pins } from '../plan/pins.js';
import { matcherOf, selectLibraries } from '../plan/select-libraries.js';
import type { Target } from '../toolchain/targets.js';
import { comparePackages, type PackageChange } from './compare-packages.js';
import { compareRecipes, type RecipeChange } from './compare-recipes.js';

export interface Update {
  name: string;
  requested: string;
  previous: string | null;
  commit: string;
  /** The tag that is now pinned, or null if the pin is of a branch. */
  tag: string | null;
  previousTag: string | null;
}

/** What became of a library's conda packages for one target. */
interface CondaUpdate {
  name: string;
  subdir: string;
  changes: PackageChange[];
}

/** Pins the newest of what the needs file allows: commits of repositories, conda packages, and recipes with their versions. */
export async function updatePins(
  locked: Checkout,
  patterns: string[],
  targets: Target[],
): Promise<{ libraries: Update[]; recipes: RecipeChange[]; conda: CondaUpdate[] }> {
  const isChosen = matcherOf(patterns);
  const checkout = locked.renewing(isChosen);
  const readings = await Promise.all(targets.map((target) => checkout.needs(target)));
  readings.forEach((needs) => selectLibraries(needs, patterns));
  const before = readLock(checkout.layout.lockFile).recipes;
  const recipes = compareRecipes(
    before,
    readings.flatMap((needs) => needs.recipes),
  ).filter(
    // A library that is not chosen still moves if a renewed recipe asks for another version of it.
    ({ name, changed }) => changed || isChosen(name),
  );
  const all = readings.flatMap((needs) => [...needs.libraries.values()]);
  const pins = new Pins(checkout, all.map(({ name }) => name).filter(isChosen));
  const moving = all.filter(({ name }) => isChosen(name) || recipes.some((recipe) => recipe.name === name));
  await settleAll(moving.map((library) => pins.pinSource(library)));
  pins.save(readings);
  const libraries = pins.resolved
    .map(({ pin, previous }) => ({
      name: pin.library,
      requested: pin.requested.replace(/^semver:/, ''),
      previous: previous?.commit ?? null,
      commit: pin.commit,
      tag: tagOf(pin) ?? null,
      previousTag: tagOf(previous) ?? null,
    }))
    .sort((a, b) => compareText(a.name, b.name));
  const conda = pins.conda.resolved
    .toSorted((a, b) => compareText(condaPinId(a.pin), condaPinId(b.pin)))
    .map(({ pin, previous }) => ({
      name: pin.library,
      subdir: pin.subdir,
      changes: comparePackages(previous?.packages ?? [], pin.packages),
    }));
  return { libraries, recipes: recipes.sort((a, b) => compareText(a.name, b.name)), conda };
}
