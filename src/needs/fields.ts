import { escapeWithin, openQuote } from '../base/shell.js';
import { closest } from '../base/suggest.js';

const FIELD_NAMES = [
  'build_directory',
  'platform',
  'architecture',
  'needs_file_directory',
  'build_concurrency',
] as const;

export type Fields = Record<(typeof FIELD_NAMES)[number], string> & { current?: string };

// A shell's ${…}, an escaped brace, or a word in braces. Other braces (find's, awk's) mean themselves.
const TOKEN = /\$\{(?!\{)((?:[^{}]|\{[^{}]*\})*)\}|\{\{|\}\}|\{(\w+)\}/g;

function expand(text: string, replace: (name: string, before: string) => string | undefined, outer = ''): string {
  return text.replace(TOKEN, (token, variable: string | undefined, name: string | undefined, offset: number) => {
    const before = outer + text.slice(0, offset);
    if (variable !== undefined) return `\${${expand(variable, replace, before)}}`;
    return name === undefined ? token[0]! : (replace(name, before) ?? token);
  });
}

function valueOf(fields: Partial<Fields>, name: string): string | undefined {
  return Object.hasOwn(fields, name) ? fields[name as keyof Fields] : undefined;
}

export function expandFields(text: string, fields: Partial<Fields>): string {
  return expand(text, (name) => valueOf(fields, name));
}

/** Expands fields in a shell command so that each value stays text, inside quotes or outside. */
export function expandFieldsInStep(step: string, fields: Fields): string {
  return expand(step, (name, before) => {
    const value = valueOf(fields, name);
    return value && escapeWithin(openQuote(before), value);
  });
}

/** The first word in braces that looks meant as a field and is none. */
export function findMistypedField(text: string): { word: string; meant: string } | undefined {
  let found: { word: string; meant: string } | undefined;
  expand(text, (word) => {
    const abbreviated = FIELD_NAMES.find((name) => (word.includes('_') || word === 'arch') && name.startsWith(word));
    const meant = closest(word, FIELD_NAMES) ?? abbreviated;
    if (meant !== undefined && meant !== word) found ??= { word, meant };
    return undefined;
  });
  return found;
}

/** Every string within a value. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return value !== null && typeof value === 'object' ? Object.values(value).flatMap(stringsIn) : [];
}
