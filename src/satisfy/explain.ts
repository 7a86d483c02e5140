import path from 'node:path';
import type { Chunks } from '../archive/read-tar.js';
import { settleAll } from '../base/job-pool.js';
import { memo } from '../base/memo.js';
import type { MaintenanceReport, StoredObject } from '../cache/driver.js';
import { distributionObject, formatKey, type Key, type KeyHash, parseObjectKey } from '../cache/object-keys.js';
import type { Cache } from '../cache/open-cache.js';
import type { MissReason } from '../cache/rejection.js';
import { CacheTiers } from '../cache/tiers.js';
import { readDistribution, readHeading } from '../distribution/read-distribution.js';
import type { Receipt } from '../distribution/receipt.js';
import { describeDifference, type Difference, differences } from '../plan/differences.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { unmetIn } from '../plan/second-key.js';
import { admit, followUnmet } from './admission.js';
import type { Run } from './run.js';

/** A key input that differs between two builds of a library. */
export interface Change extends Difference {
  /** If the input is a dependency's key: how that dependency's own inputs differ, if its former inputs are found. */
  causes?: Change[] | undefined;
}

/** The build that a library is compared with. */
export interface Baseline {
  kind: 'installed' | 'cached' | 'given';
  hash: KeyHash;
  cache?: string;
  inputs: object;
}

type Listing = Pick<MaintenanceReport, 'kept' | 'unlisted'>;

/** How many recent cached builds are compared. More would be slow to read, and older builds are seldom more alike. */
const CANDIDATES = 20;

/**
 * Compares a library's key with the keys of other builds. Reading a cached object here doesn't count as a use of that
 * object, and gives no warnings.
 */
export class Explainer {
  private readonly caches: CacheTiers;
  private readonly receipts = new Map<string, Promise<Receipt | undefined>>();
  private readonly listings = new Map<string, Promise<Listing>>();

  constructor(
    private readonly run: Run,
    private readonly localOnly = false,
  ) {
    const { settings, context } = run.checkout;
    const options = {
      enabled: run.options.cache ?? true,
      publish: false,
      peek: true,
      temporary: () => run.workspace.temporary(),
    };
    this.caches = new CacheTiers({ ...settings, 'strict-cache': false }, options, { ...context, emit: () => {} });
  }

  /** Looks up the library's key in each cache, and returns a hit or the reason for the miss. */
  answers(
    library: PlannedLibrary,
  ): Promise<{ cache: string; answer: 'hit' | MissReason; message?: string | undefined }[]> {
    const name = distributionObject(library.key);
    const { health } = this.caches;
    return settleAll(
      this.cachesOf(library, library.key).map(async (cache) => {
        const look = (keyed: PlannedLibrary): Promise<unknown> =>
          this.caches.readFrom(cache, distributionObject(keyed.key), async (content: Chunks) =>
            admit(keyed, await readDistribution(content, keyed.key), cache, this.run),
          );
        if ((await followUnmet(library, this.run, look, health)).found)
          return { cache: cache.label, answer: 'hit' as const };
        const message = health.rejectionOf(name, cache)?.message ?? health.failureOf(cache);
        return { cache: cache.label, answer: health.reasonForMiss(name, [cache]), message };
      }),
    );
  }

  /** Chooses the build to compare with: the installed build, or else the cached build whose inputs differ least. */
  async baseline(library: PlannedLibrary): Promise<Baseline | undefined> {
    const receipt = this.run.workspace.statusOf(library)?.receipt;
    if (receipt) return { kind: 'installed', hash: receipt.hash, inputs: receipt.inputs };
    const listings = await settleAll(this.cachesOf(library, library.key).map((cache) => this.list(library, cache)));
    const keys = mostRecent(listings.flatMap((listing) => listing?.kept ?? []));
    const found = await settleAll(keys.map((key) => this.cached(library, key)));
    const distance = ({ inputs }: Baseline): number => differences(inputs, library.inputs).length;
    return found.flatMap((each) => each ?? []).sort((a, b) => distance(a) - distance(b))[0];
  }

  async cached(library: PlannedLibrary, key: Key): Promise<Baseline | undefined> {
    for (const cache of this.cachesOf(library, key)) {
      const receipt = await this.receiptIn(cache, key);
      if (receipt) return { kind: 'cached', hash: key.hash, cache: cache.label, inputs: receipt.inputs };
    }
    return undefined;
  }

  /** Reads the receipt of an object, and nothing more of it. */
  receiptIn(cache: Cache, key: Key): Promise<Receipt | undefined> {
    const name = distributionObject(key);
    return memo(this.receipts, `${cache.id}\n${name}`, async () => {
      const found = await this.caches.readFrom(cache, name, (content) => readHeading(content, key));
      return found?.value.receipt;
    });
  }

  /** Returns the receipts of a library's most recent builds in one cache. A cache that has failed has none. */
  async recentBuilds(library: PlannedLibrary, cache: Cache): Promise<Receipt[] | 'unlisted'> {
    const listing = await this.list(library, cache);
    if (listing?.unlisted) return 'unlisted';
    const receipts = await settleAll(mostRecent(listing?.kept ?? []).map((key) => this.receiptIn(cache, key)));
    return receipts.flatMap((receipt) => receipt ?? []);
  }

  sharedCachesOf(library: PlannedLibrary): Cache[] {
    return this.cachesOf(library, library.key).filter((cache) => cache !== this.caches.local);
  }

  /** Returns the key inputs that differ from `inputs`. A dependency that differs is traced to its own inputs. */
  changes(library: PlannedLibrary, inputs: object): Promise<Change[]> {
    const below = new Map<string, PlannedLibrary>([
      ...library.dependencies.map((each) => [`dependencies.${each.subject.name}`, each] as const),
      ...library.tools.map((each) => [`tools.${each.subject.name} for ${each.subject.target}`, each] as const),
    ]);
    return settleAll(
      differences(inputs, library.inputs).map(async (difference): Promise<Change> => {
        const [other, hash] = [below.get(difference.input), difference.before as KeyHash];
        if (!other || !/^[0-9a-f]{64}$/.test(hash)) return difference;
        const installed = this.run.workspace.statusOf(other)?.receipt;
        const former = installed?.hash === hash ? installed : await this.cached(other, { ...other.key, hash });
        return { ...difference, causes: former && (await this.changes(other, former.inputs)) };
      }),
    );
  }

  /** Lists a library's objects for its target. A reader without the right to list gets an empty, unlisted report. */
  private async list({ key }: PlannedLibrary, cache: Cache): Promise<Listing | undefined> {
    if (this.caches.health.hasFailed(cache)) return undefined;
    const prefix = path.posix.dirname(formatKey(key));
    return memo(this.listings, `${cache.id}\n${prefix}`, () =>
      cache
        .driver()
        .then((driver): Promise<Listing> => driver.maintain({ prefix, dryRun: true }))
        .catch(() => ({ kept: [], unlisted: true })),
    );
  }

  private cachesOf({ definition, needs }: PlannedLibrary, key: Key): Cache[] {
    const tiers = this.caches.tiers(distributionObject(key), [definition.cache ?? [], needs.caches].flat());
    return tiers.map(({ cache }) => cache).filter((cache) => !this.localOnly || cache === this.caches.local);
  }
}

function mostRecent(objects: StoredObject[]): Key[] {
  const names = new Set(objects.toSorted((a, b) => b.usedAtMs - a.usedAtMs).map(({ key }) => key));
  return [...names]
    .slice(0, CANDIDATES)
    .map(parseObjectKey)
    .flatMap((parsed) => ('key' in parsed ? parsed.key : []));
}

/**
 * Says in one line why a library is about to be built. Only the workspace and the local cache are searched for an
 * earlier build, because the new build is waiting.
 */
export async function reasonForBuild(library: PlannedLibrary, run: Run): Promise<string> {
  if (library.isDev) return 'it is in dev mode';
  if (run.workspace.devDigestsBelow(library).length > 0) return 'a library below it is in dev mode';
  const unmet = unmetIn(library.inputs);
  if (unmet.length > 0) return `no cache has a build of it that does without ${unmet.join(', ')}`;
  const explainer = new Explainer(run, true);
  const baseline = await explainer.baseline(library);
  const [first, ...others] = baseline ? await explainer.changes(library, baseline.inputs) : [];
  const caches = run.tiersOf(library).map(({ cache }) => cache);
  const miss = run.caches.health.reasonForMiss(distributionObject(library.key), caches);
  if (miss === 'cache-failed' && !first) return 'no cache that works has it';
  if (miss !== 'absent' && miss !== 'cache-failed') return `its cached build cannot be used (${miss})`;
  if (!first) return caches.length > 0 ? 'no cache has it' : 'caches are off';
  let [cause, owner] = [first, ''];
  while (cause.causes?.[0]) [cause, owner] = [cause.causes[0], `in ${cause.input.replace(/^\w+\./, '')}, `];
  const text = describeDifference(cause);
  const change = text.length > 100 ? `${cause.input} differs` : text;
  return `${owner}${change}${others.length > 0 ? ` (and ${others.length} more)` : ''}`;
}
