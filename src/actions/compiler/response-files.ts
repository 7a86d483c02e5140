import { isUtf8 } from 'node:buffer';
import { Uncacheable } from '../session.js';
import type { Dialect } from './read-options.js';

/** Response files may name each other, even in a loop, so their nesting needs a limit. */
const MAX_NESTING = 16;

const WORD = /(?:"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|\\.|[^ \t\r\n\f\v])+/gs;
const QUOTED = /"((?:\\.|[^"\\])*)"?|'((?:\\.|[^'\\])*)'?|\\(.)/gs;

/**
 * Replaces each `@file` with the words in that file. Throws Uncacheable if Needy can't be sure to read the file as the
 * compiler would.
 */
export function expandResponseFiles(
  args: string[],
  read: (file: string) => Buffer | undefined,
  dialect: Dialect,
  depth = 0,
): string[] {
  return args.flatMap((word) => {
    if (!word.startsWith('@')) return word;
    const bytes = depth < MAX_NESTING ? read(word.slice(1)) : undefined;
    const text = bytes && isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : undefined;
    // clang-cl splits words as Windows does, which differs only in these characters.
    if (text === undefined || isAmbiguous(text) || (dialect === 'cl' && /['\\]|""/.test(text)))
      throw new Uncacheable('option-names-file', word);
    return expandResponseFiles((text.match(WORD) ?? []).map(unquote), read, dialect, depth + 1);
  });
}

function unquote(word: string): string {
  return word.replace(
    QUOTED,
    (_, double?: string, single?: string, escaped?: string) => escaped ?? (double ?? single!).replace(/\\(.)/gs, '$1'),
  );
}

/**
 * Whether compilers disagree on the text's words. For Clang and older GCCs, a backslash escapes any character in any
 * quotes. Newer GCCs read a backslash as a shell does.
 */
function isAmbiguous(text: string): boolean {
  return [...text.matchAll(QUOTED)].some(
    ([, double = '', single = '', escaped]) =>
      escaped === '\n' || single.includes('\\') || double.replace(/\\["\\$`]/g, '').includes('\\'),
  );
}
