import type { Recipe } from './recipe.js';
import { isInRange, isVersion, newestFirst, versionInTag } from './versions.js';

/** Lists a repository's tags. */
export type ListTags = (url: string, library: string) => Promise<string[]>;

export function provenVersions({ written }: Pick<Recipe, 'written'>): string[] {
  return newestFirst(Object.keys(written.proven ?? {}));
}

/** Lists the releases of a recipe's upstream, newest first. Without a repository there is nobody to ask. */
export async function upstreamVersions({ name, written }: Recipe, listTags: ListTags): Promise<string[]> {
  const cases = (written.cases ?? []).filter(({ source }) => source);
  const sourceAt = (version: string): Recipe['written']['source'] =>
    cases.reduce(
      (source, each) => (isInRange(version, each.when.version ?? '*') ? { ...source, ...each.source } : source),
      written.source,
    );
  const found = new Set<string>();
  const spellings = [written.source, ...cases.map(({ source }) => ({ ...written.source, ...source }))];
  for (const { repository, tag = '{version}' } of spellings) {
    for (const each of repository === undefined ? [] : await listTags(repository, name)) {
      const version = versionInTag(tag, each);
      const { skip, tag: tagThere = '{version}' } = sourceAt(version ?? '0');
      if (version !== undefined && tagThere === tag && !(skip && isInRange(version, skip))) found.add(version);
    }
  }
  return newestFirst([...found]);
}

/** Returns the highest proven version that is in all the ranges, or else upstream's highest. */
export async function chooseVersion(recipe: Recipe, ranges: string[], listTags: ListTags): Promise<string | undefined> {
  const fits = (version: string): boolean => ranges.every((range) => isInRange(version, range));
  const proven = provenVersions(recipe).find(fits);
  if (proven !== undefined) return proven;
  const { repository, skip } = recipe.written.source;
  if (repository !== undefined) return (await upstreamVersions(recipe, listTags)).find(fits);
  const exact = ranges.map((range) => range.replace(/^=/, '')).filter(isVersion);
  return exact.find((version) => fits(version) && !(skip && isInRange(version, skip)));
}
