import os from 'node:os';
import type { Phase, Subject } from '../base/events.js';
import { JobPool } from '../base/job-pool.js';
import { distributionObject } from '../cache/object-keys.js';
import { appendStatistics, type Counters } from '../cache/statistics.js';
import { CacheTiers, type Delivery, type Tier } from '../cache/tiers.js';
import type { SigningKey } from '../distribution/signatures.js';
import { Trust } from '../distribution/trust.js';
import type { Checkout } from '../plan/checkout.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import type { PackageDatabase } from '../projects/system-inputs/package-database.js';
import { Workspace } from '../workspace/workspace.js';

export interface RunOptions {
  /** Build the libraries asked for even if they are up to date or cached. */
  force?: boolean | undefined;
  /** The same, and replace what the caches hold. */
  recache?: boolean | undefined;
  keepGoing?: boolean | undefined;
  /** Use no cached result of a single command. */
  distrustActions?: boolean | undefined;
  /** False: neither read nor write any cache. */
  cache?: boolean | undefined;
  /** False: a miss is an error. */
  build?: boolean | undefined;
  /** Also write to the caches that the needs file names, and give every shared cache what it lacks. */
  publish?: boolean | undefined;
  /** Take a build that Needy 0.1.0 made, without today's checks, for a miss. */
  requireChecked?: boolean | undefined;
  signingKey?: SigningKey | undefined;
}

/** What the libraries of one command share. */
export class Run {
  readonly workspace: Workspace;
  readonly caches: CacheTiers;
  /** The -j budget. */
  readonly jobs: JobPool;
  /** How many builds are drawing on it. */
  building = 0;
  readonly counters: Counters = {};
  /** How each upload to a shared cache ended. */
  readonly deliveries = new Map<Subject, Delivery[]>();
  /** Each is asked for when the first build needs it. */
  packageDatabase: Promise<PackageDatabase | undefined> | undefined;
  sandbox: Promise<string> | undefined;

  constructor(
    readonly checkout: Checkout,
    readonly options: RunOptions = {},
  ) {
    const { settings, context } = checkout;
    this.workspace = new Workspace(checkout);
    this.caches = new CacheTiers(
      settings,
      {
        enabled: options.cache ?? true,
        publish: options.publish ?? false,
        temporary: () => this.workspace.temporary(),
      },
      context,
    );
    this.jobs = new JobPool(settings.jobs || os.availableParallelism());
  }

  tiersOf({ key, definition, needs }: PlannedLibrary): Tier[] {
    return this.caches.tiers(distributionObject(key), [definition.cache ?? [], needs.caches].flat());
  }

  trustOf({ needs }: PlannedLibrary): Trust {
    return new Trust(needs.trustedKeys, this.options.signingKey);
  }

  /** The shared caches that this run may write the library to. */
  destinationsOf(library: PlannedLibrary): Tier[] {
    return this.caches.shared(this.tiersOf(library)).filter(({ writable }) => writable);
  }

  enter(subject: Subject, phase: Phase): void {
    this.checkout.context.emit({ type: 'phase', subject, phase });
  }

  warn({ name }: Subject, message: string, hint?: string): void {
    this.checkout.context.emit({ type: 'warning', message: `${name}: ${message}`, hint });
  }
}

export async function withRun<T>(checkout: Checkout, options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
  const run = new Run(checkout, options);
  try {
    const result = await work(run);
    await run.caches.settle();
    return result;
  } finally {
    // Uploads read from the temporary folder, so they end before it goes, after a failure too.
    await run.caches.settle().catch(() => {});
    if (run.caches.local) appendStatistics(checkout.settings['cache.directory'], run.counters);
    run.workspace.close();
  }
}
