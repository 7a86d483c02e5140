import { escapeRegExp } from './replace-path.js';

/** A shell's pattern, in which, as in `case`, a star matches slashes too. A folder's name stands for all below it. */
export function wildcardToRegExp(pattern: string): RegExp {
  const body = pattern.replace(/^\.\/|\/$/g, '').replace(/\*\*\/|\*+|\[!?[\w.+-]+\]|./gs, (part) => {
    if (part.startsWith('*')) return part === '**/' ? '(.*/)?' : '.*';
    if (part.length > 1)
      return part.replace('[!', '[^').replace(/(.)-([^\]])/g, (range, from, to) => (from <= to ? range : ''));
    return part === '?' ? '.' : escapeRegExp(part);
  });
  return new RegExp(`^${body}(/|$)`, 's');
}
