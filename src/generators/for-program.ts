import type { LibraryDefinition } from '../needs/definitions.js';

/** Leaves out the test-only libraries, except those that the user has named. A wildcard names none. */
export function forProgram<T extends { definition: LibraryDefinition }>(selected: T[], names: string[] = []): T[] {
  return selected.filter(({ definition }) => !definition.isTestOnly || names.includes(definition.name));
}
