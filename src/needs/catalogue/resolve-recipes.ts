import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { Document } from '../../documents/document.js';
import { hasOwnSource, takesRecipe } from '../define-library.js';
import type { WrittenLibrary } from '../definitions.js';
import type { Catalogues } from './catalogues.js';
import { chooseParts, featuresOn, requirementsOf } from './choose-parts.js';
import { chooseVersion, type ListTags, provenVersions } from './choose-version.js';
import { lockRecipe } from './lock-recipe.js';
import type { LockedRecipe, Recipe } from './recipe.js';
import { isInRange, isRange, isVersion, lowestIn, overlap } from './versions.js';

/** Where recipes come from. The lock is asked first, so a locked project never opens a catalogue. */
export interface RecipeSupply {
  locked: LockedRecipe[];
  /** Opens the catalogues, because the lock has nothing that suits this library. */
  catalogues(library: string): Promise<Catalogues>;
  listTags: ListTags;
}

export interface Resolving {
  declared: Map<string, WrittenLibrary>;
  supply: RecipeSupply;
  document: Document;
}

/** The recipe, version and features of one library. */
export interface Resolved {
  locked: LockedRecipe;
  features: string[];
  /** Set if the version is not proven and was chosen just now. */
  warning?: string | undefined;
}

/** What the needs file, or another library's recipe, asks of a library. */
interface Demand {
  /** The libraries that lead to this demand, from the one in the needs file. Empty for the needs file's own. */
  through: string[];
  /** Who asks, for messages. */
  asker: string;
  recipe: string;
  range: string;
  features: string[];
}

/** The needs file is well formed, but the catalogues can't give what it asks for. */
export class UnresolvedRecipe extends NeedyError {}

/** Versions decide dependencies, and dependencies narrow versions. Recipes that never settle are stopped here. */
const MAX_ROUNDS = 200;
/** Stands for the version of a source that doesn't tell it, if the recipe has no proven version either. */
const NEWEST = '99999999';

/** Gives each library that takes a recipe, and each library that those recipes need, one version and one set of features. */
export async function resolveRecipes(resolving: Resolving): Promise<Map<string, Resolved>> {
  let resolved = new Map<string, Resolved>();
  let faults: NeedyError[] = [];
  const outline = (): string =>
    JSON.stringify([[...resolved].map(([name, each]) => [name, each.locked.version, each.features]), faults.length]);
  for (let round = 0, before = ''; before !== outline(); round++) {
    if (round === MAX_ROUNDS)
      throw resolving.document.error(['libraries'], 'have recipes that never agree on versions', 'give exact versions');
    before = outline();
    const next = new Map<string, Resolved>();
    faults = [];
    for (const [name, demands] of gatherDemands(resolving.declared, resolved)) {
      try {
        next.set(name, await resolveOne(name, demands, resolving));
      } catch (error) {
        // A demand may go away once the library that makes it gets another version, so only the last round's faults count.
        if (!(error instanceof NeedyError)) throw error;
        faults.push(error);
        if (resolved.has(name)) next.set(name, resolved.get(name)!);
      }
    }
    resolved = next;
  }
  if (faults[0]) throw new UnresolvedRecipe(faults[0].code, faults[0].message, faults[0]);
  return resolved;
}

/** Returns the library that stands for a recipe which another recipe needs. The needs file may have given it another name. */
export function libraryFor(recipe: string, declared: Map<string, WrittenLibrary>): string {
  return declared.has(recipe) ? recipe : ([...declared].find(([, each]) => each.recipe === recipe)?.[0] ?? recipe);
}

/** Tells whether an entry names a source or a commit, so that its recipe does not choose one. */
export function overridesSource(library: WrittenLibrary): boolean {
  return hasOwnSource(library) || library.commit !== undefined;
}

/** Returns the version of a source that the needs file gives, if the entry or the source's name tells it. */
export function versionOfOwnSource({ version, repository, commit, download }: WrittenLibrary): string | undefined {
  if (version !== undefined) return repository === undefined || commit !== undefined ? version : undefined;
  const name =
    commit ??
    download
      ?.replace(/[?#].*/s, '')
      .split('/')
      .at(-1) ??
    '';
  return /(?<![a-z\d])(?:[a-z]*?)(\d+(?:[._-]\d+)+)(?![a-z\d])/i.exec(name)?.[1]?.replace(/[_-]/g, '.');
}

/** The same demands are made for every target, so that the lock is the same from every machine. */
function gatherDemands(declared: Map<string, WrittenLibrary>, resolved: Map<string, Resolved>): Map<string, Demand[]> {
  const demands = new Map<string, Demand[]>();
  for (const [name, library] of declared) {
    const { recipe = name, version: range = '*', features = [] } = library;
    if (takesRecipe(library)) demands.set(name, [{ through: [], asker: 'the needs file', recipe, range, features }]);
  }
  for (const [name, [first]] of demands) {
    const { locked, features } = resolved.get(name) ?? {};
    if (!locked || !features) continue;
    const { version } = locked;
    for (const asked of chooseParts(locked.recipe, { version, features, target: undefined }).flatMap(requirementsOf)) {
      const library = libraryFor(asked.name, declared);
      if (library === name || (declared.has(library) && !takesRecipe(declared.get(library)!))) continue;
      const demand = { ...asked, through: [...first!.through, name], asker: `${name} ${version}`, recipe: asked.name };
      demands.set(library, [...(demands.get(library) ?? []), demand]);
    }
  }
  return demands;
}

async function resolveOne(name: string, demands: Demand[], resolving: Resolving): Promise<Resolved> {
  const { declared, supply, document } = resolving;
  const library = declared.get(name) ?? {};
  if (!isRange(library.version ?? '*')) {
    const hint = 'write it like ^1.2, or "*" for any; a tag or a branch goes in "commit"';
    throw document.error(['libraries', name, 'version'], 'is not a version range', hint);
  }
  const isOwn = overridesSource(library);
  const told = isOwn ? versionOfOwnSource(library) : undefined;
  if (told !== undefined && !isVersion(told))
    throw document.error(
      ['libraries', name, 'version'],
      'must be the one version that this source is',
      'write it like 1.2.3',
    );
  // A source of the user's own is used as declared, whatever other recipes ask for.
  const ranges = isOwn ? [library.version ?? '*'] : demands.map(({ range }) => range);
  const suits = ({ version }: LockedRecipe): boolean =>
    told === undefined ? ranges.every((range) => isInRange(version, range)) : version === told;

  let locked = supply.locked.find((each) => each.library === name && each.name === demands[0]!.recipe && suits(each));
  const wasLocked = locked !== undefined;
  let warning;
  if (!locked) {
    if (!ranges.every((a) => ranges.every((b) => overlap(a, b)))) throw conflict(name, demands, document);
    const recipe = await findRecipe(name, demands[0]!, resolving);
    const version = isOwn
      ? (told ?? guessVersion(recipe, ranges[0]!))
      : await chooseVersion(recipe, ranges, supply.listTags);
    if (version === undefined) throw conflict(name, demands, document, recipe);
    locked = lockRecipe(name, recipe, version);
    if (!isOwn && !provenVersions(recipe).includes(version))
      warning = `${name}: its recipe is not proven for ${version} (proven: ${provenVersions(recipe).join(', ') || 'none'})`;
  }
  checkFeatures(locked, demands, document, wasLocked);
  const asked = demands.flatMap(({ features }) => features);
  return { locked, features: featuresOn(locked.recipe, asked, library['default-features'] ?? true), warning };
}

/** Picks the version whose cases to apply to a source that doesn't tell its own. */
function guessVersion(recipe: Recipe, range: string): string {
  const proven = provenVersions(recipe).find((version) => isInRange(version, range));
  return proven ?? (range === '*' ? NEWEST : lowestIn(range));
}

async function findRecipe(name: string, demand: Demand, { supply, declared, document }: Resolving): Promise<Recipe> {
  const catalogues = await supply.catalogues(name);
  const recipe = catalogues.find(demand.recipe);
  if (recipe) return recipe;
  const near = catalogues.nearest(demand.recipe);
  const guess = near ? `did you mean "${near}"? Otherwise ` : '';
  if (demand.through.length > 0) {
    const problem = `needs "${demand.recipe}" (through the recipe of ${demand.asker}), and no catalogue has that`;
    throw document.error(['libraries', demand.through[0]!], problem, `${guess}declare it with a source of its own`);
  }
  if (declared.get(name)!.recipe !== undefined)
    throw document.error(['libraries', name, 'recipe'], 'is in no catalogue', `${guess}try "needy search WORD"`);
  const hint = `${guess}add "download", "repository" or "directory", or try "needy search WORD"`;
  throw document.error(['libraries', name], 'has no source, and no catalogue has a recipe of this name', hint);
}

function checkFeatures(locked: LockedRecipe, demands: Demand[], document: Document, wasLocked: boolean): void {
  const known = Object.keys(locked.recipe.features ?? {});
  for (const { features, through, asker } of demands) {
    const index = features.findIndex((feature) => !known.includes(feature));
    if (index < 0) continue;
    const newer = wasLocked ? ` (the recipe is pinned; "needy update ${locked.library}" reads it again)` : '';
    const hint = suggest(features[index]!, known) + newer;
    const problem = `asks for "${features[index]}", which is no feature of ${locked.name}`;
    throw through.length === 0
      ? document.error(['libraries', locked.library, 'features', index], problem, hint)
      : document.error(['libraries', through[0]!], `${problem}, in the recipe of ${asker}`, hint);
  }
}

/** Makes the error for ranges that no version meets. `recipe` is given if its versions were searched. */
function conflict(name: string, demands: Demand[], document: Document, recipe?: Recipe): NeedyError {
  const asks = demands.map(({ asker, range, through }) => {
    const chain = through.length > 1 ? ` (needed by ${through.slice(0, -1).reverse().join(', needed by ')})` : '';
    return `${asker}${chain} asks for ${range}`;
  });
  const proven = recipe && `its proven versions are: ${provenVersions(recipe).join(', ') || 'none'}`;
  const ways =
    demands.length > 1 ? `change one of the ranges, or give ${name} a source of your own` : 'change the range';
  const at = ['libraries', demands[0]!.through[0] ?? name];
  const problem = `can have no version of ${name}: ${[...new Set(asks)].join(', and ')}`;
  return document.error(['libraries'], problem, proven ? `${ways}; ${proven}` : ways, at);
}
