import path from 'node:path';
import { Uncacheable, type UncachedReason } from '../session.js';
import { languageOf } from './languages.js';
import { lookUpOption } from './look-up-option.js';
import type { Role } from './option-roles.js';
import type { Trait } from './option-table.js';
import { expandResponseFiles } from './response-files.js';

/** A call that compiles one source into one object. */
export interface Compile {
  source: string;
  language: string;
  outputs: { object: string; dependencies?: string };
  /** The options, in order, with their values. */
  options: { role: Role; traits: Trait[]; words: string[]; isIgnored: boolean }[];
}

/**
 * Parses a call that compiles one source into one object. Throws Uncacheable for any other call, and for a call with an
 * option that Needy doesn't understand.
 */
export function parseArguments(
  args: string[],
  read: (file: string) => Buffer | undefined,
  ignored: string[] = [],
): Compile {
  const stream = args.find((word) => /(^@?|[=,])\/(dev\/(fd\/|std)|proc\/)/.test(word));
  if (stream) throw new Uncacheable('option-names-file', stream);
  const words = expandResponseFiles(args, read);
  const options: Compile['options'] = [];
  const sources: { source: string; language: string }[] = [];
  const values: Partial<Record<Role, string>> = {};
  const isListed = (word: string): boolean =>
    ignored.some((each) => (each.endsWith('*') ? word.startsWith(each.slice(0, -1)) : word === each));
  let refusal: Uncacheable | undefined;
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    if (!word.startsWith('-')) {
      sources.push({
        source: word,
        language: values.language && values.language !== 'none' ? values.language : languageOf(word),
      });
      continue;
    }
    const { role: listedRole, traits, isSeparate, joined } = lookUpOption(word);
    const role = listedRole === 'unknown-option' && isListed(word) ? 'plain' : listedRole;
    const value = isSeparate ? words[++index] : (joined ?? word);
    if (value === undefined || (values[role] !== undefined && (role === 'output' || role === 'dependency-file')))
      refusal ??= new Uncacheable('unsupported-option', word);
    if (role === 'language' && sources.length > 0)
      refusal ??= new Uncacheable('unsupported-option', `${word} after the source`);
    const named = role === 'plain' && /^-f(?!random-seed)[^=]+=(.+)/.exec(word)?.[1];
    if (named && read(named)) refusal ??= new Uncacheable('option-names-file', word);
    if (!isUnderstood(role) && refusal?.reason !== 'not-a-compile') refusal = new Uncacheable(role, word);
    values[role] = value;
    options.push({ role, traits, words: isSeparate ? [word, value!] : [word], isIgnored: isListed(word) });
  }

  if (values.compile === undefined && values['not-a-compile'] === undefined) throw new Uncacheable('link');
  if (refusal) throw refusal;
  const [only, second] = sources;
  if (!only || second) throw new Uncacheable(only ? 'several-sources' : 'not-a-compile');
  if (!['c', 'c++', 'assembler-with-cpp'].includes(only.language))
    throw new Uncacheable(
      only.language.endsWith('-header')
        ? 'precompiled-header'
        : only.language.includes('module')
          ? 'modules'
          : 'unsupported-language',
      only.source,
    );
  const object = values.output ?? `${path.parse(only.source).name}.o`;
  const writesDependencies = options.some(({ words: [word] }) => /^-(Wp,-)?MM?D/.test(word!));
  const dependencies = values['dependency-file'] ?? `${object.replace(/\.[^./]*$/, '')}.d`;
  if (
    [object, dependencies].some((file) => file === '-' || file.startsWith('/dev/')) ||
    (!writesDependencies && (values['dependency-file'] ?? values.dependencies))
  )
    throw new Uncacheable('unsupported-option', 'an output is no file, or is not asked for');
  return { ...only, outputs: { object, ...(writesDependencies && { dependencies }) }, options };
}

function isUnderstood(role: Role): role is Exclude<Role, UncachedReason> {
  return [
    'compile',
    'output',
    'language',
    'dependencies',
    'dependency-file',
    'plain',
    'path',
    'prefix-map',
    'forced-include',
  ].includes(role);
}

/** Whether the option table gives this trait to any option of the compile. */
export function hasTrait({ options }: Compile, trait: Trait): boolean {
  return options.some(({ traits }) => traits.includes(trait));
}

/** Whether the first word of any option of the compile matches the pattern. */
export function hasOption({ options }: Compile, pattern: RegExp): boolean {
  return options.some(({ words }) => pattern.test(words[0]!));
}
