import {
  CACHE_KEYS,
  CACHE_SCHEMES,
  CACHE_UNITS,
  type CacheKind,
  type CacheScheme,
  COMMON_CACHE_KEYS,
  type WrittenCache,
} from '#generated/settings-file';
import { closest } from '../base/suggest.js';
import { parseDuration, parseSize } from '../base/units.js';
import type { Document } from '../documents/document.js';
import { type CacheOptions, kindOf, parseShards } from './cache-spec.js';

const UNITS = {
  duration: { parse: parseDuration, hint: 'give a time such as 500ms, 10s or 30d' },
  size: { parse: parseSize, hint: 'give a size such as 64MB' },
};

/**
 * Throws if an entry of `build-caches` has a fault that validation can't find, such as a key of another kind of cache.
 * A value that holds a variable is checked later, when its cache is used.
 */
export function checkCaches(entries: WrittenCache[] | undefined, document: Document): void {
  for (const [index, entry] of (entries ?? []).entries()) {
    const options = typeof entry === 'string' ? { path: entry } : entry;
    const problem = problemOf(options);
    if (problem)
      throw document.error(
        ['build-caches', index, ...(problem.key && problem.key in Object(entry) ? [problem.key] : [])],
        problem.text,
        problem.hint,
      );
  }
}

/** Describes the first fault in a cache's options, or returns undefined if they have none. */
export function problemOf(options: CacheOptions): { key?: string; text: string; hint: string } | undefined {
  const { path, shards } = options;
  if (!path && !options.backend) return { text: 'needs a "path" or a "backend"', hint: 'give a folder or a URL' };
  const [, mistyped = ''] = /^([a-z][a-z0-9+.-]*)(?:\/\/|:(?!\/\/))/.exec(path ?? '') ?? [];
  if (schemesThat(({ names }) => names === 'host').includes(mistyped))
    return { key: 'path', text: 'is not a valid URL', hint: 'write "://" after its kind' };
  // A URL parser would take the user's name for the host, and Needy would send that host a part of the password.
  if (/^\w+:\/\/[^/@]*:[^/@]*[/?#].*@/.test(path ?? ''))
    return { key: 'path', text: 'has a / ? or # in its password', hint: 'put it in "password"' };
  const kind = path?.startsWith('${') ? undefined : kindOf(options);
  if (kind !== undefined && !Object.hasOwn(CACHE_KEYS, kind)) {
    const near = closest(
      kind,
      schemesThat(({ names }) => names !== 'socket'),
    );
    const offered = schemesThat(({ names, alias }) => names !== 'folder' && !alias);
    const hint = near ? `did you mean ${near}://?` : `use a folder, or an ${eitherOf(offered)} URL`;
    return { key: 'path', text: `is an unknown kind of cache, "${kind}"`, hint };
  }
  const known: string[] = [
    ...COMMON_CACHE_KEYS,
    ...(kind ? CACHE_KEYS[kind as CacheKind] : Object.values(CACHE_KEYS).flat()),
  ];
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray) return { key: stray, text: `is not a key of ${kind} caches`, hint: 'remove it' };
  if (options['client-key'] && !options['client-certificate'])
    return {
      key: 'client-key',
      text: 'needs a client-certificate',
      hint: 'give the certificate that the key belongs to',
    };
  const secure = schemesThat(({ tls }) => tls);
  if (options['client-certificate'] && kind && !secure.some((scheme) => path?.toLowerCase().startsWith(`${scheme}:`)))
    return { key: 'client-certificate', text: 'needs a connection with TLS', hint: `use an ${eitherOf(secure)} URL` };

  for (const { key, unit, allowsZero } of CACHE_UNITS) {
    const [value, { parse, hint }] = [options[key], UNITS[unit]];
    if (value === undefined || value.includes('${') || parse(value) || (allowsZero && parse(value) === 0)) continue;
    return { key, text: `cannot be "${value}"`, hint };
  }
  if (shards && !path?.includes('*'))
    return { key: 'shards', text: 'needs a * in the path', hint: "it stands for a shard's name" };
  if (shards && !shards.join().includes('${') && !parseShards(shards)) {
    return { key: 'shards', text: 'is not valid', hint: 'give names, each with an optional weight: [a(3), b]' };
  }
  return undefined;
}

function schemesThat(test: (scheme: CacheScheme) => boolean | undefined): string[] {
  return Object.keys(CACHE_SCHEMES).filter((name) => test(CACHE_SCHEMES[name]!));
}

function eitherOf(words: string[]): string {
  return `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}
