import { wildcardToRegExp } from '../../base/wildcards.js';
import type { Recipe } from '../../needs/catalogue/recipe.js';
import type { Request } from './manifest.js';

export interface Match {
  recipe: Recipe;
  /** False if the request has a source of its own that is not the recipe's upstream, and only the names agree. */
  isUpstream: boolean;
}

/** Finds the recipe for a request: by its source's address if it has one, and otherwise by its name. */
export function matchRecipe({ manager, name, source }: Request, recipes: Recipe[]): Match | undefined {
  if (manager === 'vcpkg' || manager === 'conan') {
    const port = `port:${name}`;
    const namesOf = ({ name: own, written }: Recipe): string[] => written[manager] ?? [own];
    const recipe =
      recipes.find((each) => namesOf(each).includes(name)) ??
      recipes.find(
        ({ written }) =>
          manager === 'vcpkg' && Object.values(written.features ?? {}).some(({ vcpkg }) => vcpkg?.includes(port)),
      ) ??
      recipes.find((each) => namesOf(each).some((pattern) => wildcardToRegExp(pattern).test(name))) ??
      // A recipe that states its names here has no others: vcpkg's gsl is GNU's library, and not Microsoft's.
      recipes.find(({ written }) => !written[manager] && written['other-names']?.includes(name));
    return recipe && { recipe, isUpstream: true };
  }

  const byName = recipes.find((recipe) => isNamed(recipe, name));
  if (!source) return byName && { recipe: byName, isUpstream: true };
  const address = 'directory' in source ? '' : projectAt('repository' in source ? source.repository : source.download);
  const homes = recipes.filter(({ written: { source: own } }) =>
    [own.repository, own.download].some((url) => url && projectAt(url) === address),
  );
  if (homes.length > 0) return { recipe: homes.find((recipe) => recipe === byName) ?? homes[0]!, isUpstream: true };

  // Unrelated projects share names such as json, so another repository counts as a fork only if it has the same name.
  const last = (url: string): string => plain(projectAt(url).split('/').at(-1)!);
  const isFork = ({ written }: Recipe): boolean => last(written.source.repository ?? '') === last(address);
  const recipe =
    'repository' in source || /^(github|gitlab)\.com\//.test(address)
      ? byName && (isFork(byName) ? byName : undefined)
      : byName;
  return recipe && { recipe, isUpstream: false };
}

/** Tells whether a recipe goes by a name anywhere. */
export function isNamed({ name: own, written }: Recipe, name: string): boolean {
  const { cmake, vcpkg, conan } = written;
  return [own, written['other-names'], cmake?.package, cmake?.names, vcpkg, conan]
    .flat()
    .some((each) => each && plain(each) === plain(name));
}

/** Reduces a repository's or an archive's URL to the project's place, such as `github.com/fmtlib/fmt`. */
export function projectAt(url: string): string {
  return url
    .toLowerCase()
    .replace(/^([a-z+]+:\/\/)?([^/@]*@)?(www\.|codeload\.)?/, '')
    .replace(/^([^/:]+):(?!\d+\/)/, '$1/')
    .replace(
      /\/(-\/)?(archive|releases|zip|tar\.gz|tarball|zipball)\/.*|\/[^/]*\.(zip|t[gbx]z2?|tar(\.\w+)?)$|(\.git)?\/*$/,
      '',
    );
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}
