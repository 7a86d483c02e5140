import path from 'node:path';
import type { Context } from '../base/context.js';
import { NeedyError } from '../base/errors.js';
import { escapeRegExp } from '../base/replace-path.js';
import { resolveUserPath } from '../config/user-folders.js';
import { isDirectory, namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';

/** A path that a step saves or restores. */
export interface StepPath {
  /** The absolute path. For a path with wildcards, this is the folder above the first wildcard. */
  root: string;
  /** The components of the path from the first wildcard on. Empty for a path without wildcards. */
  pattern: string[];
}

/** Brackets are not wildcards here, since real folders have names such as `[id]`. */
const WILDCARD = /[*?]/;
const ANY_DEPTH = '**';

export function parseStepPath(text: string, { directory, environment }: Context): StepPath {
  const names = text.split(path.sep === '/' ? '/' : /[\\/]/);
  const first = names.findIndex((name) => WILDCARD.test(name));
  if (first < 0) return { root: resolveUserPath(text, directory, environment), pattern: [] };
  const pattern = names.slice(first).filter((name) => name !== '' && name !== '.');
  if (pattern.includes('..'))
    throw new NeedyError('usage', `${text} has ".." after a wildcard`, { hint: 'write the path without it' });
  const above = names.slice(0, first).map((name) => `${name}/`);
  return { root: resolveUserPath(above.join(''), directory, environment), pattern };
}

/** Returns the whole path as text, with its wildcards. */
export function textOf({ root, pattern }: StepPath): string {
  return path.join(root, ...pattern);
}

/** As in a shell, a wildcard doesn't match the dot that begins a name. */
function matchesName(part: string, name: string): boolean {
  if (name.startsWith('.') && !part.startsWith('.')) return false;
  const body = part.replace(/\*+|./gs, (each) => (each[0] === '*' ? '.*' : each === '?' ? '.' : escapeRegExp(each)));
  return new RegExp(`^${body}$`, 's').test(name);
}

/** Returns what is left of the pattern after matching one name. With `**`, there may be several possible remainders. */
function advance(pattern: string[], name: string): string[][] {
  const [part, ...rest] = pattern;
  if (part === undefined) return [];
  const isMatch = matchesName(part, name);
  if (part !== ANY_DEPTH || rest.length === 0) return isMatch ? [rest] : [];
  return [...advance(rest, name), ...(isMatch ? [pattern] : [])];
}

/**
 * Compares a path below the root with the pattern. The path is `inside` if it is a match or lies in a match, `above` if
 * it may be a folder on the way to a match, and otherwise `apart`.
 */
export function relationTo(pattern: string[], names: string[]): 'inside' | 'above' | 'apart' {
  let left = [pattern];
  for (const name of names) {
    if (left.some((rest) => rest.length === 0)) break;
    left = left.flatMap((rest) => advance(rest, name));
  }
  return left.length === 0 ? 'apart' : left.some((rest) => rest.length === 0) ? 'inside' : 'above';
}

/** Finds the existing files and folders that a path matches. The search follows no link, and doesn't enter a match. */
export function findMatches({ root, pattern }: StepPath): string[] {
  if (pattern.length === 0) return fs.existsSync(root) ? [root] : [];
  const search = (above: string[]): string[] =>
    namesIn(path.join(root, ...above)).flatMap((name) => {
      const [relation, file] = [relationTo(pattern, [...above, name]), path.join(root, ...above, name)];
      if (relation === 'inside') return file;
      return relation === 'above' && fs.lstatSync(file).isDirectory() ? search([...above, name]) : [];
    });
  return search([]);
}

/**
 * Predicts the paths that a shell would expand the pattern to once they exist. For example, it assumes that each folder
 * in `packages` will have a `node_modules`. Returns an empty list if the pattern ends in a wildcard, because the names
 * can't be predicted then.
 */
export function foreseeMatches({ root, pattern }: StepPath): string[] {
  if (pattern.length === 0) return [root];
  const end = pattern.findLastIndex((part) => WILDCARD.test(part)) + 1;
  if (end === pattern.length) return [];
  const folders = findMatches({ root, pattern: pattern.slice(0, end) }).filter(isDirectory);
  return folders.map((folder) => path.join(folder, ...pattern.slice(end)));
}
