import type { Context } from '../base/context.js';
import { digestOf } from '../base/digest.js';
import { type CacheSpec, parseShards } from '../config/cache-spec.js';
import type { ObjectKey } from './driver.js';
import { type Cache, openCache, tryExpanding } from './open-cache.js';

export interface Shard {
  cache: Cache;
  name: string;
  weight: number;
}

/**
 * Opens each shard of a cache. A cache without shards gives a list of one. Nothing is loaded or contacted until a
 * driver is asked for.
 */
export function openShards(spec: CacheSpec, context: Context): Shard[] {
  const { shards, ...options } = tryExpanding(spec, context);
  const parsed = shards && options.path?.includes('*') ? parseShards(shards) : undefined;
  if (!parsed) return [{ cache: openCache(spec, context), name: '', weight: 1 }];
  return parsed.map((shard) => {
    const written = spec.options.path!.includes('*') ? spec.options.path! : options.path!;
    const { shards: _, ...own } = { ...spec.options, path: written.replace('*', shard.name) };
    return { ...shard, cache: openCache({ ...spec, options: own }, context) };
  });
}

/**
 * Picks the shard that holds an object. It uses weighted rendezvous hashing, so adding or removing a shard moves only
 * that shard's objects.
 */
export function shardFor<T extends Omit<Shard, 'cache'>>(key: ObjectKey, shards: T[]): T {
  const scoreOf = ({ name, weight }: T): number =>
    -weight / Math.log((parseInt(digestOf(`${name}\n${key}`).slice(0, 12), 16) + 0.5) / 2 ** 48);
  return shards.reduce((best, shard) => (scoreOf(shard) > scoreOf(best) ? shard : best));
}
