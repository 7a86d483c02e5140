import { NeedyError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { wildcardToRegExp } from '../base/wildcards.js';
import type { LibraryDefinition, Needs } from '../needs/definitions.js';

/** Returns the library of this name, or throws an error that suggests a similar name. */
export function findLibrary({ libraries }: Needs, name: string): LibraryDefinition {
  const library = libraries.get(name);
  if (library) return library;
  throw new NeedyError('usage', `the needs file has no library "${name}"`, {
    hint: suggest(name, [...libraries.keys()]),
  });
}

/**
 * Returns the libraries that match the names and wildcards. With no patterns, it returns those that the needs file
 * declares. The libraries that their recipes bring along are then reached as dependencies.
 */
export function selectLibraries(needs: Needs, patterns: string[]): LibraryDefinition[] {
  const all = [...needs.libraries.values()];
  const matching = (pattern: string): LibraryDefinition[] => {
    const found = all.filter(({ name }) => wildcardToRegExp(pattern).test(name));
    return found.length > 0 ? found : [findLibrary(needs, pattern)];
  };
  return patterns.length === 0 ? all.filter(({ isImplied }) => !isImplied) : [...new Set(patterns.flatMap(matching))];
}

/** Returns a test of whether a name matches any of the names and wildcards. With no patterns, every name does. */
export function matcherOf(patterns: string[]): (name: string) => boolean {
  return (name) => patterns.length === 0 || patterns.some((pattern) => wildcardToRegExp(pattern).test(name));
}
