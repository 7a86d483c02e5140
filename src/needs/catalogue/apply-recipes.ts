import { defineLibrary, hasOwnSource, PINNED_CHECKSUM, type Surroundings } from '../define-library.js';
import type { LibraryDefinition, WrittenLibrary, WrittenProject } from '../definitions.js';
import { withoutConditionals } from '../resolve-project.js';
import { type ChosenPart, mergeParts } from './choose-parts.js';
import { mergeKeys } from './merge-keys.js';
import type { LockedRecipe } from './recipe.js';
import {
  libraryFor,
  overridesSource,
  type Resolved,
  resolveRecipes,
  type Resolving,
  versionOfOwnSource,
} from './resolve-recipes.js';
import { spellVersion } from './versions.js';

/** Where the needs file gives one of these lists beside a recipe, it adds to the recipe's. Any other list replaces it. */
const ADDED_UP = new Set([
  ...['dependencies', 'tool-dependencies', 'system-dependencies', 'programs'],
  ...['configure-args', 'b2-args', 'bootstrap-args', 'names'],
]);

/** Defines the needs file's libraries, some of which take recipes, and the libraries that those recipes bring along. */
export async function applyRecipes(
  resolving: Resolving,
  around: Surroundings,
): Promise<{ libraries: Map<string, LibraryDefinition>; resolved: Resolved[] }> {
  const { declared } = resolving;
  const resolved = await resolveRecipes(resolving);
  const libraries = new Map<string, LibraryDefinition>();
  for (const name of new Set([...declared.keys(), ...resolved.keys()])) {
    const recipe = resolved.get(name);
    libraries.set(
      name,
      recipe ? defineFromRecipe(name, recipe, declared, around) : defineLibrary(name, declared.get(name)!, around),
    );
  }
  markTestOnly(libraries);
  return { libraries, resolved: [...resolved.values()] };
}

/** Writes the entry that the user could have typed, and defines the library from that, so that both get one key. */
function defineFromRecipe(
  name: string,
  { locked, features }: Resolved,
  declared: Map<string, WrittenLibrary>,
  around: Surroundings,
): LibraryDefinition {
  const own = declared.get(name) ?? {};
  const part = mergeParts(locked.recipe, { version: locked.version, features, target: around.target });
  const { linkages = ['static', 'shared'] } = part;
  const namesOf = (required: object = {}): string[] => Object.keys(required).map((each) => libraryFor(each, declared));
  const ownProject = withoutConditionals(own.project ?? {}, around.target);
  const ofRecipe: WrittenLibrary = {
    ...sourceOf(locked, part, own),
    // A repository of the user's own may be private, and options of the user's own may make the library compile code.
    'share-source': [undefined, part.source?.repository].includes(own.repository) && locked.recipe['share-source'],
    'header-only': Object.keys(ownProject).length === 0 && part['header-only'],
    dependencies: namesOf(part.dependencies),
    'tool-dependencies': namesOf(part['tool-dependencies']),
    'system-dependencies': part['system-dependencies'],
    programs: part.programs,
    cmake: withOwnName(part.cmake, name, locked.name),
    license: locked.recipe.license,
    language: locked.recipe.language,
    relocatable: locked.recipe.relocatable,
    linkage: linkages.length === 1 ? linkages[0] : undefined,
    'default-linkage': linkages.length > 1 ? 'static' : undefined,
  };
  const merged = mergeKeys(ofRecipe, ownKeys(own), (key) => ADDED_UP.has(key));
  const project = mergeProjects(part.project ?? {}, ownProject);
  const isOwnSource = overridesSource(own);
  return {
    ...defineLibrary(name, { ...merged, project }, around),
    recipe: {
      name: locked.name,
      range: isOwnSource ? undefined : (own.version ?? '*'),
      version: isOwnSource ? versionOfOwnSource(own) : locked.version,
      features,
    },
    recipePatches: [...new Set(part.patches)].map((file) => ({ file, text: locked.patches[file] ?? '' })),
    isImplied: !declared.has(name),
  };
}

/** The entry's keys, without those that only choose from the recipe. */
function ownKeys(own: WrittenLibrary): WrittenLibrary {
  const isRangeOfOwnRepository = own.repository !== undefined && own.commit === undefined;
  const used = ['recipe', 'features', 'default-features', 'project', ...(isRangeOfOwnRepository ? [] : ['version'])];
  return Object.fromEntries(Object.entries(own).filter(([key]) => !used.includes(key)));
}

function sourceOf({ recipe, version }: LockedRecipe, { source = {} }: ChosenPart, own: WrittenLibrary): WrittenLibrary {
  if (own.download !== undefined) return { checksum: PINNED_CHECKSUM };
  if (hasOwnSource(own)) return {};
  const proven = recipe.proven?.[version] ?? {};
  const download = proven.download ?? (source.download && spellVersion(source.download, version));
  const wantsCommit = own.commit !== undefined && source.repository !== undefined;
  if (download && !wantsCommit) return { download, checksum: proven.checksum ?? PINNED_CHECKSUM };
  return { repository: source.repository, commit: proven.commit ?? spellVersion(source.tag ?? '{version}', version) };
}

/** A project of another type has no use for the recipe's keys, so it replaces them all. */
function mergeProjects(ofRecipe: WrittenProject, own: WrittenProject): WrittenProject {
  const isOtherType = own.type !== undefined && ofRecipe.type !== undefined && own.type !== ofRecipe.type;
  return isOtherType ? own : mergeKeys(ofRecipe, own, (key) => ADDED_UP.has(key));
}

/** A recipe speaks of its library by the recipe's name, and the needs file may have given it another. */
function withOwnName(cmake: WrittenLibrary['cmake'], name: string, recipe: string): WrittenLibrary['cmake'] {
  if (name === recipe) return cmake;
  const renamed = JSON.stringify(cmake ?? {}).replaceAll(`"needy::${recipe}"`, `"needy::${name}"`);
  return mergeKeys(JSON.parse(renamed) as NonNullable<typeof cmake>, { names: [recipe] });
}

/** A library that came along is test-only unless the program needs it. */
function markTestOnly(libraries: Map<string, LibraryDefinition>): void {
  const ofProgram = new Set([...libraries.values()].filter((each) => !each.isImplied && !each.isTestOnly));
  for (const { dependencies, toolDependencies } of ofProgram)
    for (const name of [...dependencies, ...toolDependencies])
      if (libraries.has(name)) ofProgram.add(libraries.get(name)!);
  for (const library of libraries.values()) if (library.isImplied) library.isTestOnly = !ofProgram.has(library);
}
