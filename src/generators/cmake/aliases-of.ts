import type { LibraryDefinition } from '../../needs/definitions.js';

/** Returns a library's aliases as the CMake scripts read them: `ALIAS=TARGET,TARGET`. */
export function aliasesOf({ cmake }: LibraryDefinition): string[] {
  return Object.entries(cmake?.aliases ?? {}).flatMap(([alias, targets]) =>
    targets?.length ? `${alias}=${targets.join(',')}` : [],
  );
}
