import type { LibraryDefinition } from '../../needs/definitions.js';

/** Returns the names by which a CMake project may ask for a library, the surest first. */
export function namesOf({ name, cmake, recipe }: LibraryDefinition): string[] {
  return [name, cmake?.package ?? [], cmake?.names ?? [], recipe?.name ?? []].flat();
}
