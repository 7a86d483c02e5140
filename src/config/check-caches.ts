import { closest } from '../base/suggest.js';
import { parseDuration, parseSize } from '../base/units.js';
import type { Document } from '../documents/document.js';
import { type CacheOptions, kindOf, parseShards } from './cache-spec.js';

const NETWORK_KEYS = ['connect-timeout', 'idle-timeout', 'retries'];
const TLS_KEYS = ['client-certificate', 'client-key'];

/** The keys that each kind of cache takes, besides `path`, `read-only` and `shards`. */
const OWN_KEYS: Record<string, string[]> = {
  directory: ['umask'],
  s3: ['profile', 'region', 'endpoint', 'requester-pays'],
  http: ['username', 'password', 'bearer-token', 'headers', ...TLS_KEYS],
  redis: ['username', 'password', 'ttl', 'max-object-size', ...TLS_KEYS],
  backend: ['backend'],
};

const UNITS = {
  'connect-timeout': parseDuration,
  'idle-timeout': parseDuration,
  ttl: parseDuration,
  'max-object-size': parseSize,
};

/** Checks what the schema can't. A value that holds a variable is checked when its cache is used. */
export function checkCaches(entries: (string | CacheOptions)[] | undefined, document: Document): void {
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

export function problemOf(options: CacheOptions): { key?: string; text: string; hint: string } | undefined {
  const { path, shards } = options;
  if (!path && !options.backend) return { text: 'needs a "path" or a "backend"', hint: 'give a folder or a URL' };
  if (/^(s3|https?|rediss?)(\/\/|:(?!\/\/))/.test(path ?? ''))
    return { key: 'path', text: 'is not a valid URL', hint: 'write "://" after its kind' };
  // Read as a URL, the user would be the host, and be sent part of the password.
  if (/^\w+:\/\/[^/@]*:[^/@]*[/?#].*@/.test(path ?? ''))
    return { key: 'path', text: 'has a / ? or # in its password', hint: 'put it in "password"' };
  const kind = path?.startsWith('${') ? undefined : kindOf(options);
  if (kind !== undefined && !Object.hasOwn(OWN_KEYS, kind)) {
    const near = closest(kind, ['s3', 'http', 'https', 'redis', 'rediss', 'file']);
    const hint = near
      ? `did you mean ${near}://?`
      : 'use a folder, or an s3, http, https, redis, rediss or redis+unix URL';
    return { key: 'path', text: `is an unknown kind of cache, "${kind}"`, hint };
  }
  const known = [
    'path',
    'read-only',
    'shards',
    ...NETWORK_KEYS,
    ...(kind ? OWN_KEYS[kind]! : Object.values(OWN_KEYS).flat()),
  ];
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray) return { key: stray, text: `is not a key of ${kind} caches`, hint: 'remove it' };
  if (options['client-key'] && !options['client-certificate'])
    return {
      key: 'client-key',
      text: 'needs a client-certificate',
      hint: 'give the certificate that the key belongs to',
    };
  if (options['client-certificate'] && kind && !/^(https|rediss):/i.test(path ?? ''))
    return { key: 'client-certificate', text: 'needs a connection with TLS', hint: 'use an https or rediss URL' };

  for (const [key, parse] of Object.entries(UNITS)) {
    const value = options[key as keyof typeof UNITS];
    if (value === undefined || value.includes('${') || parse(value) || (key === 'ttl' && parse(value) === 0)) continue;
    return {
      key,
      text: `cannot be "${value}"`,
      hint: parse === parseSize ? 'give a size such as 64MB' : 'give a time such as 500ms, 10s or 30d',
    };
  }
  if (shards && !path?.includes('*'))
    return { key: 'shards', text: 'needs a * in the path', hint: "it stands for a shard's name" };
  if (shards && !shards.join().includes('${') && !parseShards(shards)) {
    return { key: 'shards', text: 'is not valid', hint: 'give names, each with an optional weight: [a(3), b]' };
  }
  return undefined;
}
