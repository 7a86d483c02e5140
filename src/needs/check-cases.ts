import type { NeedyError } from '../base/errors.js';
import { closest } from '../base/suggest.js';
import { wordsOf } from '../base/words-of.js';
import type { Document, ValuePath } from '../documents/document.js';
import { keysOf, type WrittenNeeds, type WrittenProject } from './definitions.js';

const PLATFORM_NAMES = wordsOf(
  'host linux generic macos osx darwin windows win32 android ios iossimulator tvos tvossimulator emscripten none',
);

/**
 * Finds the cases of conditionals that look like a mistyped platform. Any name is allowed there, so callers only warn
 * of them.
 */
export function findMistypedCases({ libraries = {}, toolchains = {} }: WrittenNeeds, document: Document): NeedyError[] {
  const known = [...PLATFORM_NAMES, ...Object.keys(toolchains).map((name) => name.split(':')[0]!)];
  const search = (project: WrittenProject | undefined, at: ValuePath): NeedyError[] =>
    Object.entries(project?.conditionals ?? {}).flatMap(([subject, cases]) =>
      Object.entries(cases).flatMap(([written, inner]) => {
        const [name, here] = [written.replace(/^!/, ''), [...at, 'conditionals', subject, written]];
        const meant = subject === 'platform' && !known.includes(name) && closest(name, known);
        return [
          ...(meant ? [document.error(here, 'names no platform', `did you mean "${meant}"?`)] : []),
          ...search(inner, here),
        ];
      }),
    );
  return Object.entries(libraries).flatMap(([name, library]) =>
    search(keysOf(library).project, ['libraries', name, 'project']),
  );
}
