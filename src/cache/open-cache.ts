import { fileURLToPath } from 'node:url';
import type { CacheKind } from '#generated/settings-file';
import type { Context } from '../base/context.js';
import { NeedyError } from '../base/errors.js';
import { parseDuration } from '../base/units.js';
import { type CacheOptions, type CacheSpec, expandVariables, kindOf } from '../config/cache-spec.js';
import { problemOf } from '../config/check-caches.js';
import { resolveUserPath } from '../config/user-folders.js';
import type { CacheDriver, DriverSetup } from './driver.js';
import { directoryDriver } from './drivers/directory.js';

/** The driver of each kind of cache in the schema. The local cache needs the directory driver, so only the others load on demand. */
const DRIVERS: Record<CacheKind, (setup: DriverSetup) => CacheDriver | Promise<CacheDriver>> = {
  directory: ({ address, options, isShared }) =>
    directoryDriver(address, {
      umask: options.umask === undefined ? undefined : parseInt(options.umask, 8),
      flushes: isShared,
      marksUse: !options['read-only'],
    }),
  s3: async (setup) => (await import('./drivers/s3.js')).s3Driver(setup),
  http: async (setup) => (await import('./drivers/http.js')).httpDriver(setup),
  redis: async (setup) => (await import('./drivers/redis.js')).redisDriver(setup),
  backend: async (setup) => (await import('./drivers/backend.js')).backendDriver(setup),
};

/** A dead cache costs one time-out in each run, so the time-outs are as short as a slow link allows. */
const DEFAULTS = { 'connect-timeout': '5s', 'idle-timeout': '10s', retries: 2 };

export interface Cache {
  /** `local`, or an address that is fit to show. */
  label: string;
  /** The same for every spelling of one cache. */
  id: string;
  readOnly: boolean;
  needsNetwork: boolean;
  /** Set only for the local cache. This is its folder, which also holds the records of this machine's builds. */
  localRoot?: string;
  /** Throws if the cache can't be used as it is configured. */
  driver(): Promise<CacheDriver>;
}

/**
 * Describes a cache without contacting it. Its options are checked and its driver is loaded on the first call to
 * `driver`.
 */
export function openCache(spec: CacheSpec, context: Context): Cache {
  async function open(): Promise<CacheDriver> {
    const options = expandVariables(spec.options, context.environment, spec.origin);
    const problem = problemOf(options);
    if (problem)
      throw new NeedyError('cache', `in ${spec.origin}, ${problem.key ?? 'it'} ${problem.text}`, {
        hint: problem.hint,
      });
    const { retries, 'connect-timeout': connect, 'idle-timeout': idle } = { ...DEFAULTS, ...options };
    const limits = {
      retries,
      connectTimeoutMs: parseDuration(connect)!,
      idleTimeoutMs: parseDuration(idle)!,
      signal: context.signal,
    };
    return DRIVERS[kindOf(options) as CacheKind]({
      address: addressOf(options, spec.base, context),
      base: spec.base,
      options,
      isShared: !spec.isLocal,
      limits,
      context,
    });
  }

  let driver: Promise<CacheDriver> | undefined;
  const expanded = tryExpanding(spec, context);
  return {
    label: labelOf(spec.options),
    id: [labelOf({ ...expanded, path: tryAddress(expanded, spec.base, context) }), expanded.endpoint ?? []]
      .flat()
      .join(' '),
    readOnly: spec.options['read-only'] ?? false,
    needsNetwork: kindOf(expanded) !== 'directory',
    driver: () => (driver ??= open()),
  };
}

/**
 * Returns a cache's options with variables filled in. An option whose variable is not set stays as written, and the
 * error comes when the cache is first used.
 */
export function tryExpanding({ options, origin }: CacheSpec, context: Context): CacheOptions {
  const expand = ([key, value]: [string, unknown]): [string, unknown] => {
    try {
      return [key, expandVariables(value, context.environment, origin)];
    } catch {
      return [key, value];
    }
  };
  return Object.fromEntries(Object.entries(options).map(expand));
}

/**
 * If the path starts with `~` and this user has no home, it stays as written, and the error comes when the cache is
 * first used.
 */
function tryAddress(options: CacheOptions, base: string, context: Context): string {
  try {
    return addressOf(options, base, context);
  } catch {
    return options.path ?? '';
  }
}

function addressOf(options: CacheOptions, base: string, { environment }: Context): string {
  const { path = '' } = options;
  if (kindOf(options) !== 'directory') return path;
  const isUrl = /^file:\/\/(localhost)?\//i.test(path) && !/%(?![\da-f]{2})|%2f/i.test(path);
  return resolveUserPath(isUrl ? fileURLToPath(path) : path.replace(/^file:/i, ''), base, environment);
}

/**
 * Returns a cache's address without secrets, for messages. Everything up to a URL's last "@" is removed, since people
 * paste passwords without encoding them.
 */
export function labelOf({ path = '', backend }: CacheOptions): string {
  if (backend) return [`cache_${backend}`, path].filter(Boolean).join(' ');
  const shown = /^(?!file:|s3:)[a-z][a-z0-9+.-]+:/i.test(path)
    ? path.replace(/(?<=:\/\/).*@/s, '').replace(/\?.*/s, '')
    : path;
  return shown.replace(/(?<=[^/:])\/+$/, '');
}
