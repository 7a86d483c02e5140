import { NeedyError } from '../base/errors.js';
import { closest } from '../base/suggest.js';
import type { Catalogues } from '../needs/catalogue/catalogues.js';
import { featuresOn, mergeParts } from '../needs/catalogue/choose-parts.js';
import { provenVersions } from '../needs/catalogue/choose-version.js';
import type { Recipe } from '../needs/catalogue/recipe.js';
import { requireFeatures } from '../needs/catalogue/require-features.js';
import { toolEntries } from '../needs/catalogue/tool-entries.js';
import { isInRange, isRange, lowestIn } from '../needs/catalogue/versions.js';
import type { WrittenCmakeNames } from '../needs/definitions.js';
import type { Linkage } from '../needs/profile.js';
import type { Target } from '../toolchain/targets.js';

/** A recipe as it applies to one version, one target and one set of features. */
export interface RecipeDescription {
  name: string;
  catalogue: string;
  description: string | null;
  homepage: string | null;
  license: string | null;
  /** Null if no version is proven and none was asked for. */
  version: string | null;
  proven: string[];
  source: string;
  linkages: Linkage[];
  features: { name: string; default: boolean; on: boolean; description: string | null }[];
  dependencies: string[];
  programs: string[];
  cmake: Required<Omit<WrittenCmakeNames, 'package'>> & { package: string | null };
  pkgConfig: string[];
  headers: string[];
}

/** Describes the recipe that `NAME` or `NAME@RANGE` names, with these features on besides its default ones. */
export function describeRecipe(
  text: string,
  asked: string[],
  catalogues: Catalogues,
  target: Target,
): RecipeDescription {
  const [word = '', range = '*'] = text.split('@');
  const recipe = requireRecipe(word, catalogues);
  const { name, origin, written } = recipe;
  requireFeatures(recipe, asked);
  if (!isRange(range))
    throw new NeedyError('usage', `"${range}" is not a version range`, { hint: 'write it like ^1.2' });

  const proven = provenVersions(recipe);
  const version = proven.find((each) => isInRange(each, range)) ?? (range === '*' ? null : lowestIn(range));
  const features = featuresOn(written, asked, true);
  const part = mergeParts(written, { version: version ?? '0', features, target });
  const {
    package: found = null,
    components = [],
    targets = [`needy::${name}`],
    names = [],
    aliases = {},
  } = part.cmake ?? {};
  return {
    name,
    catalogue: origin,
    description: written.description ?? null,
    homepage: written.homepage ?? null,
    license: written.license ?? null,
    version,
    proven,
    source: part.source!.repository ?? part.source!.download!,
    linkages: part.linkages ?? ['static', 'shared'],
    features: Object.entries(written.features ?? {}).map(([feature, each]) => ({
      name: feature,
      default: each.default ?? false,
      on: features.includes(feature),
      description: each.description ?? null,
    })),
    dependencies: Object.keys(part.dependencies ?? {}),
    programs: [...new Set(part.programs)],
    cmake: { package: found, components: [...new Set(components)], targets: [...new Set(targets)], names, aliases },
    pkgConfig: [...new Set(part['pkg-config'])],
    headers: written.headers ?? [],
  };
}

function requireRecipe(word: string, catalogues: Catalogues): Recipe {
  const recipe = catalogues.findByAnyName(word);
  if (recipe) return recipe;
  const near =
    catalogues.nearest(word) ??
    closest(
      word,
      toolEntries(catalogues).map(({ name }) => name),
    );
  throw new NeedyError('usage', `no catalogue has a recipe "${word}"`, {
    hint: near ? `did you mean "${near}"?` : 'try "needy search WORD"',
  });
}
