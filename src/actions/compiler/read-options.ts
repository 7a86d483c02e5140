import { lookUpClOption } from './cl-options.js';
import { type KnownOption, lookUpFrontEndOption, lookUpOption } from './look-up-option.js';
import type { Role } from './option-roles.js';
import type { Trait } from './option-table.js';

/** Whose options a driver takes: GCC's, as Clang usually does, or those of Microsoft's compiler, as clang-cl does. */
export type Dialect = 'gnu' | 'cl';

export interface Option {
  role: Role;
  traits: Trait[];
  words: string[];
  /** The option's argument, or its own word if it takes none. */
  value: string;
  isIgnored: boolean;
}

/** Splits a command's words into options and the names of input files, in their order. */
export function readOptions(
  words: string[],
  dialect: Dialect,
  isFile: (name: string) => boolean,
  isIgnored: (word: string) => boolean,
): (Option | string)[] {
  const read: (Option | string)[] = [];
  for (let index = 0; index < words.length;) {
    const word = words[index]!;
    if (dialect === 'cl' && word === '--')
      return [
        ...read,
        { role: 'compile', traits: [], words: [word], value: word, isIgnored: false },
        ...words.slice(index + 1),
      ];
    const mayBeOption = word.startsWith('-') || (dialect === 'cl' && word.startsWith('/'));
    const known = mayBeOption ? (dialect === 'cl' ? lookUpClOption : lookUpOption)(word) : undefined;
    if (!known || (known.role === 'unknown-option' && word.startsWith('/') && isFile(word))) {
      read.push(word);
      index++;
      continue;
    }
    const { role, traits, length, value } =
      word === '-Xclang' ? readFrontEndOption(words.slice(index, index + 4)) : withValue(known, word, words[index + 1]);
    read.push({
      role: value === undefined ? 'unsupported-option' : role === 'unknown-option' && isIgnored(word) ? 'plain' : role,
      traits,
      words: words.slice(index, (index += length)),
      value: value ?? word,
      isIgnored: isIgnored(word),
    });
  }
  return read;
}

type Found = Pick<Option, 'role' | 'traits'> & { length: number; value: string | undefined };

function withValue({ role, traits, isSeparate, joined }: KnownOption, word: string, next: string | undefined): Found {
  return { role, traits, length: isSeparate ? 2 : 1, value: isSeparate ? next : (joined ?? word) };
}

function readFrontEndOption([, name = '', again, argument]: string[]): Found {
  const found = withValue(lookUpFrontEndOption(name), name, again === '-Xclang' ? argument : undefined);
  return {
    ...found,
    role: found.role === 'unknown-option' ? 'unsupported-option' : found.role,
    length: found.length * 2,
  };
}
