import type { Role } from './option-roles.js';
import { FRONT_END_OPTIONS, OPTION_TABLE, type OptionRow, type Trait } from './option-table.js';

export interface KnownOption {
  role: Role;
  traits: Trait[];
  /** Whether the option's argument is the next word. */
  isSeparate: boolean;
  /** The text after the option's name, if the row takes any. */
  joined: string | undefined;
}

/** Returns a function that says what a word means. A word that is not in the table has the role `unknown-option`. */
export function lookUpIn(table: OptionRow[]): (word: string) => KnownOption {
  const exactRows = new Map<string, OptionRow>();
  const joinedRows = new Map<string, OptionRow>();
  let longestName = 0;
  // Every call of needy-cc that parses options runs this loop, and destructuring is slow in code that runs only once.
  table.forEach((row) => {
    if (row[1] !== 'joined') exactRows.set(row[0], row);
    if (row[1] === 'joined' || row[1] === 'either') joinedRows.set(row[0], row);
    longestName = Math.max(longestName, row[0].length);
  });
  return (word) => {
    const exact = exactRows.get(word);
    let row = exact;
    for (let length = Math.min(word.length, longestName); !row && length > 1; length--)
      row = joinedRows.get(word.slice(0, length));
    if (!row) return { role: 'unknown-option', traits: [], isSeparate: false, joined: undefined };
    return {
      role: typeof row[2] === 'function' ? row[2](word) : row[2],
      traits: row.slice(3) as Trait[],
      isSeparate: exact !== undefined && row[1] !== 'none',
      joined: exact ? undefined : word.slice(row[0].length),
    };
  };
}

/** Says what a word on the command line of GCC or Clang means. */
export const lookUpOption = lookUpIn(OPTION_TABLE);

/** Says what a word after `-Xclang` means. */
export const lookUpFrontEndOption = lookUpIn(FRONT_END_OPTIONS);
