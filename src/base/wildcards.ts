import { escapeRegExp } from './replace-path.js';

/**
 * Turns a shell pattern into a regular expression for paths. A star matches slashes too, as in the shell's `case`. A
 * pattern that matches a folder also matches everything below that folder.
 */
export function wildcardToRegExp(pattern: string): RegExp {
  const body = pattern.replace(/^\.\/|\/$/g, '').replace(/\*\*\/|\*+|\[!?[\w.+-]+\]|./gs, (part) => {
    if (part.startsWith('*')) return part === '**/' ? '(.*/)?' : '.*';
    if (part.length > 1)
      return part.replace('[!', '[^').replace(/(.)-([^\]])/g, (range, from, to) => (from <= to ? range : ''));
    return part === '?' ? '.' : escapeRegExp(part);
  });
  return new RegExp(`^${body}(/|$)`, 's');
}
