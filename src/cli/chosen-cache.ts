import { messageOf, NeedyError } from '../base/errors.js';
import type { CacheDriver, MaintenancePolicy, MaintenanceReport } from '../cache/driver.js';
import { localSpec } from '../cache/local-cache.js';
import { type Cache, openCache } from '../cache/open-cache.js';
import { openShards } from '../cache/shards.js';
import { type CacheSpec, cacheSpecs, readOnlySpec } from '../config/cache-spec.js';
import { problemOf } from '../config/check-caches.js';
import type { Settings } from '../config/load-settings.js';
import { isDirectory } from '../host/files.js';
import type { Invocation } from './invocation.js';

/** Returns the cache that an argument names, with the options that the settings or the needs file give that cache. */
export async function findCacheSpec(invocation: Invocation, settings: Settings, address: string): Promise<CacheSpec> {
  const { context } = invocation;
  const backend = /^backend:(.+)$/.exec(address)?.[1];
  const given = cacheSpecs([backend ? { backend } : address], context.directory, 'the command line')[0]!;
  const problem = problemOf(given.options);
  if (problem) throw new NeedyError('usage', `the cache ${problem.text}`, { hint: problem.hint });

  // An error in the needs file is ignored here, because the address alone may be enough to open the cache.
  const named = await invocation
    .openCheckout()
    .then((checkout) => checkout.needs(undefined))
    .then(
      ({ caches }) => caches,
      () => [],
    );
  const { id } = openCache(given, context);
  const isSame = (spec: CacheSpec): boolean =>
    [openCache(spec, context)].some((cache) => cache.id === id || cache.label === id);
  return [...settings['build-caches'], ...named].find(isSame) ?? given;
}

/** The cache that a maintenance command works on. A sharded cache is treated as a single cache. */
export class ChosenCache {
  private constructor(
    readonly label: string,
    readonly isLocal: boolean,
    readonly settings: Settings,
    private readonly shards: Cache[],
    private readonly readOnly: boolean,
  ) {}

  /** Opens the cache at the address, or the local cache if there is no address. */
  static async open(invocation: Invocation, address: string | undefined): Promise<ChosenCache> {
    const { context } = invocation;
    const settings = await invocation.loadSettings();
    const spec = address === undefined ? localSpec(settings) : await findCacheSpec(invocation, settings, address);
    const whole = openCache(spec, context);
    const isLocal = whole.id === openCache(localSpec(settings), context).id;
    if (!isLocal && !whole.needsNetwork && !spec.options.shards && !isDirectory(whole.id)) {
      throw new NeedyError('usage', `there is no cache at ${whole.id}`, {
        hint: 'give a folder or a URL, or nothing for the local cache',
      });
    }
    const shards = openShards(readOnlySpec(spec), context).map(({ cache }) => cache);
    return new ChosenCache(whole.label, isLocal, settings, shards, whole.readOnly);
  }

  /** Runs work on each shard in turn. */
  async each<T>(work: (driver: CacheDriver) => Promise<T>): Promise<T[]> {
    const results: T[] = [];
    for (const shard of this.shards) {
      try {
        results.push(await work(await shard.driver()));
      } catch (error) {
        const hint =
          error instanceof NeedyError ? error.hint : 'check its address, and your right to list, read and delete there';
        throw new NeedyError('cache', `cache ${shard.label}: ${messageOf(error)}`, { hint });
      }
    }
    return results;
  }

  requireWritable(): void {
    if (this.readOnly)
      throw new NeedyError('usage', `cache ${this.label} is marked read-only`, {
        hint: 'remove "read-only" from its settings',
      });
  }

  async maintain(policy: MaintenancePolicy): Promise<MaintenanceReport> {
    if (!policy.dryRun) this.requireWritable();
    const reports = await this.each((driver) => driver.maintain(policy));
    return {
      kept: reports.flatMap(({ kept }) => kept),
      removed: reports.flatMap(({ removed }) => removed),
      swept: reports.reduce((sum, { swept }) => sum + swept, 0),
      unlisted: reports[0]!.unlisted,
      advice: reports[0]!.unlisted ? reports[0]!.advice : reports.flatMap(({ advice }) => advice ?? []),
    };
  }

  /**
   * Like `maintain`, but throws if the cache can't list its objects. For commands that are pointless without a list.
   */
  async maintainListed(policy: MaintenancePolicy): Promise<MaintenanceReport> {
    const report = await this.maintain(policy);
    if (!report.unlisted) return report;
    throw new NeedyError('cache', `cache ${this.label} can neither list nor delete objects`, {
      detail: report.advice,
      hint: '"needy prebuild --recache" replaces a bad one',
    });
  }
}
