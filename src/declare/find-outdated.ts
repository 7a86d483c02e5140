import { JobPool, settleAll } from '../base/job-pool.js';
import { provenVersions } from '../needs/catalogue/choose-version.js';
import { newestFirst } from '../needs/catalogue/versions.js';
import type { LibraryDefinition } from '../needs/definitions.js';
import { byRequest, FULL_HASH, nameOfCommit, readLock, requestId } from '../needs/lock-file.js';
import type { Checkout } from '../plan/checkout.js';
import { requireReachable } from '../plan/lock-guards.js';
import { matcherOf, selectLibraries } from '../plan/select-libraries.js';
import { findRef, listRefs } from '../sources/resolve-commit.js';
import { releasesOf } from '../sources/resolve-version.js';
import { newestIn } from '../sources/version-tags.js';
import type { Target } from '../toolchain/targets.js';
import { compareRecipes } from './compare-recipes.js';
import { findOutdatedPackages } from './find-outdated-packages.js';

/** A library that could be updated. Each revision is given as a recipe's version, a tag, or else a commit. */
export interface Outdated {
  name: string;
  requested: string;
  /** What the lock file pins, or null if the library is not pinned yet. */
  current: string | null;
  /** What `needy update` would pin. */
  wanted: string | null;
  /** The newest release, whatever the needs file asks for. */
  latest: string | null;
}

/** Many libraries come from the same git host, so only a few requests run at once. */
const QUESTIONS_AT_ONCE = 6;

/** Lists the libraries whose pin would move on an update, or that have a newer release. It changes no file. */
export async function findOutdated(checkout: Checkout, patterns: string[], target: Target): Promise<Outdated[]> {
  const lock = readLock(checkout.layout.lockFile);
  const pins = byRequest(lock.pins);
  const pool = new JobPool(QUESTIONS_AT_ONCE);
  // A conda resolver takes much memory and locks its cache.
  const resolver = new JobPool(1);
  const needs = await checkout.renewing(matcherOf(patterns)).needs(target);
  const libraries = patterns.length > 0 ? selectLibraries(needs, patterns) : [...needs.libraries.values()];
  const changes = compareRecipes(lock.recipes, needs.recipes);

  async function examine({ name, source, recipe }: LibraryDefinition): Promise<Outdated[]> {
    if (recipe?.range !== undefined) return examineRecipe(name, recipe.name, recipe.range);
    if (source.kind === 'conda')
      return (await resolver.run(() => findOutdatedPackages(name, source, lock.conda, checkout))).map((row) => ({
        name,
        ...row,
      }));
    if (source.kind !== 'repository') return [];
    requireReachable(source.url, checkout);
    const refs = await pool.run(() => listRefs(source.url, checkout.context));
    const releases = releasesOf(refs, name, source.url);
    const pin = pins.get(requestId({ library: name, repository: source.name, requested: source.requested }));
    const byHash = FULL_HASH.test(source.requested) ? { commit: source.requested.toLowerCase() } : undefined;
    const current = pin ?? releases.find(({ commit }) => commit === byHash?.commit) ?? byHash;
    const wanted = source.range ? newestIn(releases, source.range) : (findRef(refs, source.requested) ?? current);
    const latest = newestIn(releases);
    // A branch or an untagged commit may be ahead of every release, so only a pinned release can count as behind.
    const position = releases.findIndex(({ commit }) => commit === current?.commit);
    const isBehind = latest !== undefined && position > releases.indexOf(latest);
    if (current?.commit === wanted?.commit && !isBehind) return [];
    const [now, next, last] = [current, wanted, latest].map((found) => (found ? nameOfCommit(found) : null));
    return [{ name, requested: source.range ?? source.requested, current: now!, wanted: next!, latest: last! }];
  }

  /** Only the catalogues are asked. `latest` is the highest proven version. */
  async function examineRecipe(name: string, recipe: string, requested: string): Promise<Outdated[]> {
    const { previous, version, changed } = changes.find((change) => change.name === name)!;
    const proven = provenVersions((await checkout.catalogues()).find(recipe)!);
    const latest = newestFirst([version, ...proven])[0]!;
    if (!changed && latest === version) return [];
    return [{ name, requested, current: previous, wanted: version, latest }];
  }

  return (await settleAll(libraries.map(examine))).flat();
}
