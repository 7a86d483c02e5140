import { CACHE_SCHEMES, type WrittenCache } from '#generated/settings-file';
import type { Environment } from '../base/context.js';
import { NeedyError } from '../base/errors.js';

/** A cache as a user writes it. The schema describes each key. */
export type CacheOptions = Exclude<WrittenCache, string>;

export interface CacheSpec {
  isLocal?: true;
  options: CacheOptions;
  /** The folder at which a relative path starts. */
  base: string;
  /** The file, variable or flag that names this cache. */
  origin: string;
}

/** Turns the entries of `build-caches` into specs that remember where they were written. */
export function cacheSpecs(entries: WrittenCache[] | undefined, base: string, origin: string): CacheSpec[] {
  return (entries ?? []).map((entry) => ({
    options: typeof entry === 'string' ? { path: entry } : entry,
    base,
    origin,
  }));
}

/** Fills in each `${NAME}`, in a string or throughout a mapping. */
export function expandVariables<T>(value: T, environment: Environment, origin: string): T {
  if (Array.isArray(value)) return value.map((item: unknown) => expandVariables(item, environment, origin)) as T;
  if (value !== null && typeof value === 'object') {
    const members = Object.entries(value).map(([key, item]) => [
      key,
      expandVariables<unknown>(item, environment, origin),
    ]);
    return Object.fromEntries(members) as T;
  }
  if (typeof value !== 'string') return value;
  return value.replace(/\$\{(\w+)(?::-([^}]*))?\}/g, (_, name: string, fallback?: string) => {
    const replacement = environment[name] || fallback;
    if (replacement !== undefined) return replacement;
    throw new NeedyError('invalid-file', `${origin} uses the variable ${name}, which is not set`, {
      hint: `set it, or give a default as \${${name}:-default}`,
    });
  }) as T;
}

/** Tells which kind of cache the options describe, such as `directory` or `s3`. An unknown URL scheme is returned as it is. */
export function kindOf({ path = '', backend }: CacheOptions): string {
  const scheme = backend ? 'backend' : (/^([a-z][a-z0-9+.-]+):\//i.exec(path)?.[1]?.toLowerCase() ?? 'file');
  return Object.hasOwn(CACHE_SCHEMES, scheme) ? CACHE_SCHEMES[scheme]!.kind : scheme;
}

/** Parses a list of shards such as `a(3), b` into names and weights. Returns undefined if the list is not valid. */
export function parseShards(written: string[]): { name: string; weight: number }[] | undefined {
  const shards = written
    .join()
    .split(',')
    .map((text) => {
      const [, name = '', weight = '1'] = /^([\w.:-]+)(?:\(([\d.]+)\))?$/.exec(text.trim()) ?? [];
      return { name, weight: Number(weight) };
    });
  return shards.every(({ name, weight }) => name && weight > 0) ? shards : undefined;
}

/**
 * Returns the same cache, marked read-only. Its driver then doesn't count a read as a use, so the order of eviction
 * stays.
 */
export function readOnlySpec(spec: CacheSpec): CacheSpec {
  return { ...spec, options: { ...spec.options, 'read-only': true } };
}
