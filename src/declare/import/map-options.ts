import path from 'node:path';
import { closest } from '../../base/suggest.js';
import { allParts, type Recipe } from '../../needs/catalogue/recipe.js';
import { fromRoot } from './choose-source.js';
import { constantOf } from './cmake/evaluate-condition.js';
import type { Importing, Option, Request } from './manifest.js';
import { projectAt } from './match-recipe.js';

/** What a request's features and options come to. */
export interface Choices {
  /** The recipe's features that are switched on or off outright. */
  features: Map<string, boolean>;
  /** Options for the library's own build system. */
  options: Record<string, string>;
}

/** Translates a request's features and options. `isClaimed` tells whether a CMake variable is plainly some library's. */
export function mapOptions(
  request: Request,
  recipe: Recipe | undefined,
  isClaimed: (name: string) => boolean,
  importing: Importing,
): Choices {
  const choices: Choices = { features: new Map(), options: {} };
  const features = Object.entries(recipe?.written.features ?? {});
  const lacking = (word: string): string => {
    const near = closest(
      word,
      features.map(([name]) => name),
    );
    const list =
      features.length > 0 ? `its features are ${features.map(([name]) => name).join(', ')}` : 'it has no features';
    return `the recipe ${recipe!.name} has nothing for it; ${near ? `did you mean "${near}"?` : list}`;
  };

  if (request.manager === 'vcpkg') {
    for (const [name, { vcpkg }] of features) {
      // A port that has parts, as boost does, stands for all of them.
      if (
        vcpkg?.some(
          (each) =>
            each === `port:${request.name}` ||
            (each.startsWith(`port:${request.name}-`) && request.name === recipe!.name),
        )
      )
        choices.features.set(name, true);
    }
    for (const word of request.features ?? []) {
      const found = features.filter(([name, { vcpkg }]) => vcpkg?.includes(word) || name === word);
      for (const [name] of found) choices.features.set(name, true);
      if (found.length === 0) importing.lose(request.place, `${request.name}[${word}]`, lacking(word));
    }
  }

  const options = new Map((request.options ?? []).map((option) => [option.name, option]));
  for (const option of options.values()) {
    const subject = `${request.name}:${option.name}`;
    if (request.manager === 'cmake' && option.reach && !belongsTo(option, request, recipe)) {
      if (
        option.reach !== 'nearby' ||
        option.isReadByProject ||
        isClaimed(option.name) ||
        option.name === 'BUILD_TESTING'
      )
        continue;
      importing.assume(
        option.place,
        subject,
        "the variable is set just before the library is added, so it counts as the library's option",
      );
    }
    if (option.isDoubtful)
      importing.assume(
        option.place,
        subject,
        'it counts as set, although only CMake could decide the condition around it',
      );
    if (option.value === undefined)
      importing.lose(option.place, subject, "its value can't be told without running the manifest");
    else if (request.manager !== 'conan')
      mapBuildOption(option, option.value, subject, request, recipe, choices, importing);
    else if (!mapConanOption(option.name, option.value, recipe!, choices) && !option.reach)
      importing.lose(option.place, `${subject}=${option.value}`, lacking(option.name.replace(/^(with|enable)_/, '')));
  }
  return choices;
}

/** Tells whether a CMake variable is one that a library reads: its recipe knows the name, or the name holds the library's. */
export function belongsTo({ name, isReadByProject }: Option, request: Request, recipe: Recipe | undefined): boolean {
  const written = recipe?.written;
  const switches = Object.values(written?.features ?? {}).flatMap((feature) => feature.switches ?? []);
  const known = [
    ...switches.map((each) => each.replace(/^!/, '')),
    ...(written ? allParts(written) : []).flatMap(({ project }) => Object.keys(project?.['cmake-options'] ?? {})),
  ];
  if (isReadByProject && !known.includes(name)) return false;
  const { source } = request;
  const address = source && ('repository' in source ? source.repository : 'download' in source ? source.download : '');
  const names = [
    request.name,
    request.name.replace(/[-_](cpp|cxx)$/i, ''),
    path.posix.basename(projectAt(address ?? '')),
    recipe?.name,
    written?.cmake?.package,
    written?.['other-names'],
  ];
  const spaced = (text: string): string => `_${text.toLowerCase().replace(/[-.]/g, '_')}_`;
  const holdsName = names
    .flat()
    .some((each) => each && spaced(name.replace(/^(install|build|enable)_(?=[^_]+$)/i, '')).startsWith(spaced(each)));
  // A project's own BUILD_TESTS is not meant for a library that has an option of that name.
  return holdsName || (known.includes(name) && !isReadByProject);
}

/** Returns false if the recipe has nothing for the option. */
function mapConanOption(option: string, value: string, { written }: Recipe, { features }: Choices): boolean {
  const truth = /^true$/i.test(value) ? true : /^(false|none)$/i.test(value) ? false : undefined;
  // Needy always builds position-independent code.
  let isKnown =
    (option === 'fPIC' && truth === true) || (option === 'header_only' && truth === (written.linkages?.length === 0));
  for (const [name, { conan = [name, `with_${name}`, `enable_${name}`] }] of Object.entries(written.features ?? {})) {
    for (const entry of conan) {
      const [, negation, key, wanted] = /^(!?)([^=]*)(?:=(.*))?$/.exec(entry)!;
      const isOn = wanted === undefined ? truth !== undefined && truth !== Boolean(negation) : wanted === value;
      if (key !== option || (truth === undefined && !isOn) || (wanted !== undefined && truth)) continue;
      features.set(name, isOn || features.get(name) === true);
      isKnown = true;
    }
  }
  return isKnown;
}

function mapBuildOption(
  { name, place }: Option,
  value: string,
  subject: string,
  request: Request,
  recipe: Recipe | undefined,
  choices: Choices,
  importing: Importing,
): void {
  const truth = constantOf(value);
  const lose = (reason: string): void => importing.lose(place, subject, reason);
  if (name === 'BUILD_TESTING' && truth === false) return;
  if (name.includes('=')) return lose('CPM takes an option as "NAME VALUE", so this one had no effect');
  if (/(^|_)install($|_)/i.test(name) && truth === /(^|_)(skip|no|disable)_/i.test(name))
    return lose('it would keep the library from being installed, and Needy uses installed libraries');
  for (const [feature, { switches }] of Object.entries(recipe?.written.features ?? {})) {
    const found = switches?.find((each) => each.replace(/^!/, '') === name);
    if (found && truth !== undefined) return void choices.features.set(feature, truth !== found.startsWith('!'));
  }
  const project = recipe?.written.project;
  if (project?.type && project.type !== request.manager)
    return lose(`the recipe builds the library as a project of the type ${project.type}, which has no such option`);
  const usual = project?.[request.manager === 'cmake' ? 'cmake-options' : 'meson-options']?.[name];
  if (usual !== undefined && (String(usual) === value || (truth !== undefined && constantOf(String(usual)) === truth)))
    return;
  if (/^\{is_(shared|static)\}$/.test(String(usual))) return lose('the recipe sets it from "linkage"');
  const isInProject = path.isAbsolute(value) && !path.relative(importing.root, value).startsWith('..');
  choices.options[name] = isInProject
    ? `{needs_file_directory}${fromRoot(value, importing).slice(1)}`
    : value.replace(/[{}]/g, '$&$&');
}
