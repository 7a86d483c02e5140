import { distance } from 'fastest-levenshtein';
import { memo } from '../../base/memo.js';
import { BUILT_IN, type Catalogues } from '../../needs/catalogue/catalogues.js';
import { allParts, type Recipe, type WrittenFeature } from '../../needs/catalogue/recipe.js';
import type { WrittenLibrary } from '../../needs/definitions.js';
import { chooseSource, fromRoot } from './choose-source.js';
import { type Guard, isOptional } from './guard.js';
import type { Demands, Importing, Request, TargetChange } from './manifest.js';
import { belongsTo, mapOptions } from './map-options.js';
import { type Match, matchRecipe } from './match-recipe.js';

/** A library's entry in the needs file, for one platform. */
export interface Entry {
  name: string;
  /** Where the manifests first ask for it. */
  place: string;
  recipe: string | undefined;
  /** Its own repository, or else its recipe's. */
  repository: string | undefined;
  library: WrittenLibrary;
  /** A Jinja expression of `-D` variables, if the library is wanted only with some of the project's options. */
  onlyIf: string | undefined;
}

interface Matched {
  request: Request;
  match: Match | undefined;
}

/** Words that a `-D` variable can't be called, because the template has another use for them. */
const TAKEN =
  /^(\d|(os|env|platform|architecture|and|or|not|in|is|if|else|true|false|none|range|dict|namespace|loop|self)$)/i;

/** Turns what the manifests ask for on one platform into entries, one for each library. `declared` has the libraries that the needs file has already. */
export function translateDemands(
  demands: Demands,
  catalogues: Catalogues,
  declared: Set<string>,
  importing: Importing,
): Entry[] {
  const { requests, packages = [] } = demands;
  // A team's own recipe goes first, also where it only shares a name in vcpkg or Conan with a built-in one.
  const recipes = catalogues.all().sort((a, b) => Number(a.origin === BUILT_IN) - Number(b.origin === BUILT_IN));
  const groups = new Map<string, Matched[]>();
  for (const request of requests) {
    const match = matchRecipe(request, recipes);
    const changes = changesOf(request, match?.recipe, demands);
    if (changes.length > 0)
      for (const { place, command, target } of changes)
        importing.lose(
          place,
          request.name,
          `${command} works on ${target} only if the project builds it, so CMake goes on fetching it; remove the call, and import again`,
        );
    else if (!match && request.onlyWithRecipe)
      importing.lose(request.onlyWithRecipe.place, request.name, request.onlyWithRecipe.reason);
    else if (match || request.source)
      memo(groups, (match?.recipe.name ?? request.name).toLowerCase(), () => []).push({ request, match });
    else importing.lose(request.place, request.name, whyUnknown(request, catalogues));
  }
  const all = [...groups.values()].flat();
  const isClaimed = (name: string): boolean =>
    all.some(({ request, match }) => belongsTo({ name, value: '', place: '' }, request, match?.recipe));

  const needed = new Set(all.flatMap(({ request, match }) => (match && !request.isOverride ? [match.recipe] : [])));
  for (const { written } of needed)
    for (const name of allParts(written).flatMap((part) => Object.keys(part.dependencies ?? {})))
      if (catalogues.find(name)) needed.add(catalogues.find(name)!);

  const entries: Entry[] = [];
  for (const group of groups.values()) {
    const { request, match } = group[0]!;
    if (match && !needed.has(match.recipe))
      importing.lose(
        request.place,
        request.name,
        'only its version is given, and no recipe of the other libraries needs it',
      );
    else entries.push(entryFor(group, demands, isClaimed, importing));
  }
  for (const { name, place } of packages) {
    const recipe = recipes.find((each) => isFoundAs(each, name));
    if (recipe && !needed.has(recipe) && !groups.has(name.toLowerCase()) && !declared.has(recipe.name))
      importing.lose(
        place,
        recipe.name,
        `find_package(${name}) looks for it, and no manifest says where it comes from; "needy add ${recipe.name}" adds it`,
      );
  }
  return entries;
}

/** Returns the project's calls that CMake would refuse if the library's targets were imported ones. */
function changesOf(
  { name, targetChanges = [] }: Request,
  recipe: Recipe | undefined,
  demands: Demands,
): TargetChange[] {
  if (recipe && demands.packages?.some((each) => isFoundAs(recipe, each.name))) return [];
  const parts = recipe ? allParts(recipe.written) : [];
  const ofRecipe = parts.flatMap(({ cmake }) => [cmake?.targets ?? [], Object.keys(cmake?.aliases ?? {})].flat());
  const targets = [name, ...ofRecipe].map((each) => each.toLowerCase());
  return targetChanges.filter(({ target }) => targets.includes(target.toLowerCase()));
}

function whyUnknown({ name, isTool, isOverride, withoutRecipe }: Request, catalogues: Catalogues): string {
  if (name.startsWith('vcpkg-')) return "it only helps vcpkg's own ports to build, so it is not needed";
  if (isOverride) return 'only its version is given, and no catalogue has it';
  if (isTool || /^(cmake|ninja|pkgconf)$/.test(name))
    return 'it is a build tool, and Needy takes those from PATH; install it';
  // Most unknown names are other libraries, and cgal is no slip for curl. So the guess must be nearer than usual.
  const letters = (text: string): string => [...text].sort().join('');
  const isSlip = (other: string): boolean =>
    distance(name, other) <= 1 + Math.floor(name.length / 9) ||
    letters(name) === letters(other) ||
    name.includes(other) ||
    other.includes(name);
  const near = [catalogues.nearest(name)].find((other) => other && isSlip(other));
  return (
    withoutRecipe ??
    `no catalogue has it; ${near ? `did you mean "${near}"? Otherwise ` : ''}"needy add URL" declares it with its source`
  );
}

function isFoundAs({ name: own, written: { cmake } }: Recipe, name: string): boolean {
  return [own, cmake?.package, cmake?.names].flat().some((each) => each?.toLowerCase() === name.toLowerCase());
}

/** Joins all requests for one library. The first with a version decides that and the source, and features add up. */
function entryFor(
  group: Matched[],
  demands: Demands,
  isClaimed: (name: string) => boolean,
  importing: Importing,
): Entry {
  const asked = group.filter(({ request }) => !request.isOverride);
  const always = asked.filter(({ request }) => !isOptional(request.guard));
  const wanted = always.length > 0 ? always : asked.length > 0 ? asked : group;
  // Beside a package manager, a declaration in CMake is only the fallback for a library that is not found.
  const managed = wanted.filter(({ request }) => request.manager !== 'cmake');
  const counted = managed.length > 0 ? managed : wanted;
  const { request: first, match } =
    group.find(({ request }) => request.isOverride) ??
    counted.find(({ request }) => request.source ?? request.version) ??
    counted.find(({ request }) => request.range) ??
    counted[0]!;
  const recipe = match?.recipe;
  const name = recipe?.name ?? first.name.replace(/[^\w.+-]+/g, '-').replace(/^[^a-z0-9]+/i, '');
  const requests = counted.map(({ request }) => request);
  const source = chooseSource(first, match, importing);

  const choices = requests.map((request) => mapOptions(request, recipe, isClaimed, importing));
  const features = new Map(choices.flatMap((each) => [...each.features]).sort(([, a], [, b]) => Number(a) - Number(b)));
  for (const feature of recipe ? partsInUse(recipe, demands).filter((each) => !features.has(each)) : []) {
    features.set(feature, true);
    importing.assume(
      first.place,
      `${name}[${feature}]`,
      'the CMake files ask for this part, so its feature is switched on',
    );
  }
  const options = Object.assign({}, ...choices.map((each) => each.options).reverse()) as Record<string, string>;
  const hasOptions = Object.keys(options).length > 0;

  for (const { request } of group.filter((each) => each.request !== first)) {
    const other =
      (request.source ?? request.version ?? request.range) ? chooseSource(request, match, importing) : source;
    if (!first.isOverride && JSON.stringify(other) !== JSON.stringify(source))
      importing.lose(
        request.place,
        request.name,
        `it asks for ${other.commit ?? other.download ?? other.version ?? other.directory}, and the version from ${first.place} is taken`,
      );
    const more = wanted.some((each) => each.request === request)
      ? []
      : [...mapOptions(request, recipe, isClaimed, importing).features].filter(
          ([each, isOn]) => isOn && !features.get(each),
        );
    if (more.length > 0)
      importing.lose(
        request.place,
        request.name,
        `${switchesOf(request.guard)} would add the features ${more.map(([each]) => each).join(', ')}; add them to "features" if you use it`,
      );
  }
  const onlyIf =
    always.length > 0 || asked.length === 0
      ? undefined
      : [...new Set(requests.map(({ guard }) => switchesOf(guard)))].join(' or ');
  noteCaveats(requests, first, recipe, onlyIf, importing);

  const otherNames = group
    .map(({ request }) => request)
    .filter(({ manager }) => manager === 'cmake')
    .map((each) => each.name)
    .filter((each) => (recipe ? !isFoundAs(recipe, each) : each.toLowerCase() !== name.toLowerCase()));
  const linkage = requests.find((request) => request.linkage)?.linkage;
  const root = recipe && first.root === recipe.written.project?.root ? undefined : first.root;
  const isMeson = first.manager === 'meson';
  const project = {
    type: hasOptions && !recipe ? (isMeson ? ('meson' as const) : ('cmake' as const)) : undefined,
    root: recipe ? undefined : root,
    ...(hasOptions && { [isMeson ? 'meson-options' : 'cmake-options']: options }),
  };
  if (recipe && root)
    importing.lose(
      first.place,
      first.name,
      `SOURCE_SUBDIR ${root} is dropped, because the recipe says how the library is built`,
    );
  const library: WrittenLibrary = {
    ...source,
    ...featureKeys(
      recipe,
      features,
      requests.some((request) => request.hasDefaultFeatures ?? true),
    ),
    linkage: recipe?.written.linkages?.length === 0 ? undefined : linkage,
    'test-only': recipe?.written['test-only'] || requests.every(({ guard }) => guard.isForTests) || undefined,
    patches: first.patches?.length ? first.patches.map((file) => fromRoot(file, importing)) : undefined,
    cmake: otherNames.length > 0 ? { names: [...new Set(otherNames)] } : undefined,
    project: Object.values(project).some(Boolean) ? project : undefined,
  };
  return {
    name,
    place: requests[0]!.place,
    recipe: recipe?.name,
    repository: source.repository ?? recipe?.written.source.repository,
    library: JSON.parse(JSON.stringify(library)) as WrittenLibrary,
    onlyIf,
  };
}

/** Conan builds all of Boost unless it is told otherwise, so only the CMake files say which of a library's parts are wanted. */
function partsInUse(recipe: Recipe, { packages = [], targets = [] }: Demands): string[] {
  const components = packages.filter(({ name }) => isFoundAs(recipe, name)).flatMap((each) => each.components);
  const isUsed = ({ cmake }: WrittenFeature): boolean | undefined =>
    cmake?.components?.some((each) => components.includes(each)) ||
    cmake?.targets?.some((each) => targets.includes(each) && !recipe.written.cmake?.targets?.includes(each));
  const features = Object.entries(recipe.written.features ?? {});
  return features.filter(([, feature]) => !feature.default && isUsed(feature)).map(([name]) => name);
}

/** A default feature can only be switched off by listing the others. */
function featureKeys(recipe: Recipe | undefined, chosen: Map<string, boolean>, hasDefaults: boolean): WrittenLibrary {
  const all = Object.entries(recipe?.written.features ?? {});
  const on = all
    .filter(([name, feature]) => chosen.get(name) ?? (hasDefaults && feature.default))
    .map(([name]) => name);
  const keepsDefaults = all.every(([name, feature]) => !feature.default || on.includes(name));
  const listed = on.filter((name) => !keepsDefaults || chosen.has(name));
  return { features: listed.length > 0 ? listed : undefined, 'default-features': keepsDefaults ? undefined : false };
}

function switchesOf({ switches }: Guard): string {
  const variable = (name: string): string => name.replace(/\W/g, '_').replace(TAKEN, 'with_$&');
  return Object.entries(switches)
    .map(([name, isOn]) => (isOn ? '' : 'no_') + variable(name))
    .join(' and ');
}

function noteCaveats(
  requests: Request[],
  first: Request,
  recipe: Recipe | undefined,
  onlyIf: string | undefined,
  importing: Importing,
): void {
  const { name, place } = first;
  for (const request of requests) {
    for (const caveat of request.caveats ?? [])
      importing[caveat.kind === 'lost' ? 'lose' : 'assume'](caveat.place, request.name, caveat.reason);
    if (requests.every(({ guard }) => guard.doubts.length > 0))
      importing.assume(
        request.place,
        request.name,
        `it counts as needed, although that depends on ${request.guard.doubts.join(' and ')}`,
      );
  }
  if (onlyIf)
    importing.assume(
      place,
      name,
      `the project's default options leave it out, so it is built only with ${onlyIf.replace(/\b(?!(?:and|or)\b)\w+/g, '-D $&')}`,
    );
  if (requests.every(({ isTool }) => isTool))
    importing.assume(
      place,
      name,
      'it is asked for as a build tool, and is written as a library, whose programs "needy run" finds',
    );
  if (!recipe)
    importing.assume(
      place,
      name,
      'no catalogue has it, so its own build must install it; list what it needs in "dependencies", and other target names in "cmake.aliases"',
    );
}
