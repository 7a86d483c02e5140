import type { Readable } from 'node:stream';
import type { Context } from '../base/context.js';
import { messageOf } from '../base/errors.js';
import { JobPool, settleAll } from '../base/job-pool.js';
import { memo } from '../base/memo.js';
import { type CacheSpec, readOnlySpec } from '../config/cache-spec.js';
import type { Settings } from '../config/load-settings.js';
import * as fs from '../host/fs.js';
import type { ObjectKey } from './driver.js';
import { CacheHealth } from './health.js';
import { localCache, localPolicy } from './local-cache.js';
import type { Cache } from './open-cache.js';
import { ObjectRejected, REJECTIONS } from './rejection.js';
import { openShards, type Shard, shardFor } from './shards.js';

/** More uploads would only share the same bandwidth, and each upload may hold an object in memory. */
const UPLOADS_AT_ONCE = 8;

/** A cache in the order of lookup, and whether this run may write to it. */
export interface Tier {
  cache: Cache;
  writable: boolean;
}

/** Reads an object. Throws ObjectRejected if it is not the right one. */
export type Consume<T> = (content: AsyncIterable<Buffer>, cache: Cache) => Promise<T>;

export interface Delivery {
  cache: Cache;
  outcome: 'stored' | 'exists' | 'failed';
}

export interface WriteOptions {
  replace?: boolean | undefined;
  /** This project trusts the file, so the file may replace an object that the project does not trust. */
  trusted?: boolean | undefined;
}

export interface TierOptions {
  /** False for `--no-cache`. */
  enabled: boolean;
  /** Also write to the caches that the needs file names. */
  publish: boolean;
  /** Only look: no cache is written, and none counts a read as a use. */
  peek?: boolean;
  /** A new path for a temporary file. */
  temporary: () => string;
}

/** The driver failed, as opposed to the object or whoever consumes it. */
class CacheFailure extends Error {}

/** The policy above the drivers: order, who is written, filling and healing. */
export class CacheTiers {
  readonly local: Cache | undefined;
  readonly health: CacheHealth;
  private readonly shards = new Map<string, Shard[]>();
  private readonly uploads = new JobPool(UPLOADS_AT_ONCE);
  private readonly background: Promise<unknown>[] = [];

  constructor(
    private readonly settings: Settings,
    private readonly options: TierOptions,
    private readonly context: Context,
  ) {
    this.local = options.enabled && settings['cache.enabled'] ? localCache(settings, context, options.peek) : undefined;
    this.health = new CacheHealth(settings['strict-cache'], this.local, context);
  }

  /**
   * Lists the caches to ask for an object: the local cache, the caches in the settings, then the caches that the needs
   * file names.
   */
  tiers(key: ObjectKey, named: CacheSpec[] = []): Tier[] {
    if (!this.options.enabled) return [];
    const all = [
      ...(this.local ? [{ cache: this.local, writable: true }] : []),
      ...this.settings['build-caches'].map((spec) => this.tier(key, spec, true)),
      ...named.map((spec) => this.tier(key, spec, this.options.publish)),
    ];
    // The first mention of a cache decides how it is reached, so settings can give an endpoint to a needs file's bucket.
    const repeats = ({ cache }: Tier, earlier: Tier): boolean =>
      [earlier.cache.id, earlier.cache.label].includes(cache.id);
    return all
      .filter((tier, index) => !all.slice(0, index).some((earlier) => repeats(tier, earlier)))
      .filter(({ cache }) => !(cache.needsNetwork && this.settings.offline));
  }

  tier(key: ObjectKey, given: CacheSpec, writable: boolean): Tier {
    const spec = this.options.peek ? readOnlySpec(given) : given;
    const { cache } = shardFor(
      key,
      memo(this.shards, JSON.stringify([spec.options, spec.base]), () => openShards(spec, this.context)),
    );
    return { cache, writable: writable && !cache.readOnly };
  }

  shared(tiers: Tier[]): Tier[] {
    return tiers.filter(({ cache }) => cache !== this.local);
  }

  /**
   * Reads the first good object in the tiers. An object from a shared cache is also stored in the local cache, and
   * replaces any bad copy that a writable cache was found to hold.
   */
  async read<T>(key: ObjectKey, tiers: Tier[], consume: Consume<T>): Promise<{ value: T; cache: Cache } | undefined> {
    for (const { cache } of tiers) {
      const wanting = tiers.filter(
        (tier) =>
          tier.cache !== cache &&
          tier.writable &&
          (tier.cache === this.local || this.health.needsHealing(key, tier.cache, true)),
      );
      const copy = wanting.length > 0 ? this.options.temporary() : undefined;
      try {
        const found = await this.readFrom(cache, key, consume, copy);
        if (found && copy) await this.write(key, copy, wanting, { trusted: true });
        if (found) return { ...found, cache };
      } finally {
        if (copy) fs.rmSync(copy, { force: true });
      }
    }
    return undefined;
  }

  /**
   * Reads an object from one cache, without storing it in any other. The consumer may stop reading early unless `copy`
   * is given.
   */
  async readFrom<T>(
    cache: Cache,
    key: ObjectKey,
    consume: Consume<T>,
    copy?: string,
  ): Promise<{ value: T } | undefined> {
    if (this.health.hasFailed(cache) || this.health.rejectionOf(key, cache)) return undefined;
    try {
      const stream = await this.open(cache, key);
      return stream && { value: await consume(watch(stream, copy), cache).finally(() => stream.destroy()) };
    } catch (error) {
      if (error instanceof ObjectRejected) this.health.reject(cache, key, error);
      else if (error instanceof CacheFailure) this.health.fail(cache, error.cause);
      else throw error;
      return undefined;
    }
  }

  /** Stores the file in each tier that may be written. */
  write(
    key: ObjectKey,
    file: string,
    tiers: Tier[],
    { replace = false, trusted = false }: WriteOptions = {},
  ): Promise<Delivery[]> {
    const deliver = async (cache: Cache): Promise<Delivery> => {
      if (!this.health.takesWrites(cache)) return { cache, outcome: 'failed' };
      try {
        const heal = this.health.needsHealing(key, cache, trusted || cache === this.local);
        const rejection = this.health.rejectionOf(key, cache);
        const isProtected = rejection !== undefined && REJECTIONS[rejection.reason].replacedBy === 'none';
        const outcome = await (await cache.driver()).set(key, file, { replace: (replace || heal) && !isProtected });
        if (outcome === 'stored') this.health.forgive(key, cache);
        this.context.emit({ type: 'detail', message: `cache ${cache.label}: ${key}: ${outcome}` });
        return { cache, outcome };
      } catch (error) {
        this.health.failWrite(cache, key, error);
        return { cache, outcome: 'failed' };
      }
    };
    const caches = tiers.filter(({ writable }) => writable).map(({ cache }) => cache);
    return settleAll(
      caches.map((cache) => (cache === this.local ? deliver(cache) : this.uploads.run(() => deliver(cache)))),
    );
  }

  /** Lets work such as an upload go on behind later builds. */
  inBackground(work: Promise<unknown>): void {
    work.catch(() => {}); // `settle` throws it.
    this.background.push(work);
  }

  async settle(): Promise<void> {
    while (this.background.length > 0) await settleAll(this.background.splice(0));
  }

  /** Trims the local cache to its limits, if that is due. */
  async tidy(): Promise<void> {
    if (!this.local || this.health.isDenied(this.local)) return;
    try {
      await (await this.local.driver()).maintain({ ifDue: true, ...localPolicy(this.settings) });
    } catch (error) {
      this.context.emit({ type: 'detail', message: `the local cache was not trimmed: ${messageOf(error)}` });
    }
  }

  private async open(cache: Cache, key: ObjectKey): Promise<Readable | undefined> {
    try {
      const stream = await (await cache.driver()).get(key);
      this.context.emit({ type: 'detail', message: `cache ${cache.label}: ${key}: ${stream ? 'found' : 'absent'}` });
      return stream;
    } catch (cause) {
      throw new CacheFailure('', { cause });
    }
  }
}

/** The stream's chunks, copied to a file if one is named, with the stream's own errors marked as such. */
async function* watch(stream: Readable, copy: string | undefined): AsyncIterable<Buffer> {
  const chunks = (stream as AsyncIterable<Buffer>)[Symbol.asyncIterator]();
  for (;;) {
    const next = await chunks.next().catch((cause: unknown) => {
      throw new CacheFailure('', { cause });
    });
    if (copy) fs.appendFileSync(copy, next.done ? '' : next.value);
    if (next.done) return;
    yield next.value;
  }
}
