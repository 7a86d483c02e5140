import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { readText } from '../../documents/read-text.js';
import { isFile } from '../../host/files.js';
import { BUILT_IN } from './catalogues.js';
import { allParts, type LockedRecipe, type Recipe } from './recipe.js';
import { isInRange } from './versions.js';

/**
 * Returns what the lock keeps of a recipe at one version. All features and all targets' cases are kept, so that
 * switching a feature on, or building on another system, needs no catalogue.
 */
export function lockRecipe(library: string, { name, origin, folder, written }: Recipe, version: string): LockedRecipe {
  const { description, license, source, language, linkages, relocatable, features } = written;
  const { dependencies, programs, patches, cmake, project } = written;
  const cases = written.cases?.filter(({ when }) => isInRange(version, when.version ?? '*'));
  const proven = written.proven?.[version];
  const recipe = {
    ...{ description, license, source, language, linkages, relocatable },
    // Needy can't tell a private repository from a public one, but the built-in recipes name only public ones.
    'share-source': written['share-source'] ?? (origin === BUILT_IN || undefined),
    'header-only': written['header-only'],
    proven: proven && { [version]: { ...proven, debian: undefined } },
    ...{ dependencies, 'tool-dependencies': written['tool-dependencies'] },
    ...{ 'system-dependencies': written['system-dependencies'], programs, patches, cmake, project, features },
    cases: cases?.length ? cases : undefined,
  };
  const textOf = (file: string): string => {
    if (isFile(path.join(folder, file))) return readText(path.join(folder, file), file);
    throw new NeedyError('invalid-file', `the recipe ${name} (${origin}) names a patch that is not there: ${file}`, {
      hint: "a patch's path starts at the recipe's folder",
    });
  };
  const files = allParts(recipe).flatMap((part) => part.patches ?? []);
  return {
    library,
    name,
    version,
    catalogue: origin,
    recipe,
    patches: Object.fromEntries(files.map((file) => [file, textOf(file)])),
  };
}
