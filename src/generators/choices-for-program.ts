import { type BuildChoices, choicesFor } from '../needs/profile.js';
import type { Node } from '../plan/graph.js';

/**
 * Returns the choices that a program must share with a library. The profile doesn't change the files of a header-only or
 * prebuilt library, but it does apply to the code that the program compiles from their headers.
 */
export function choicesForProgram({ definition, target }: Node): BuildChoices {
  return choicesFor({ ...definition, isHeaderOnly: false, project: {} }, target.profile);
}
