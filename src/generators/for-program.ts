import type { LibraryDefinition } from '../needs/definitions.js';
import { linkOrder } from '../plan/graph.js';

interface Library<T> {
  definition: LibraryDefinition;
  dependencies: T[];
}

/** Leaves out the build tools and the test-only libraries, except those that the user has named. A wildcard names none. */
export function forProgram<T extends Library<T>>(selected: T[], names: string[] = []): T[] {
  const tested = selected.filter(({ definition }) => !definition.isTestOnly || names.includes(definition.name));
  return withoutBuildTools(tested, names);
}

/**
 * Leaves out the toolchains' libraries, those in `tools`, and what only their recipes brought along. A library stays if
 * the user has named it, or if one that stays depends on it.
 */
export function withoutBuildTools<T extends Library<T>>(selected: T[], names: string[] = []): T[] {
  const ofTools = linkOrder(selected.filter(({ definition }) => definition.isBuildTool)).filter(
    ({ definition }) => (definition.isBuildTool || definition.isImplied) && !names.includes(definition.name),
  );
  const linked = new Set(linkOrder(selected.filter((library) => !ofTools.includes(library))));
  return selected.filter((library) => linked.has(library));
}
