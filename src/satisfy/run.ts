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
import { joinOuterMake, type OuterMake } from './join-outer-make.js';

/** The choices that a command makes for its run. */
export interface RunOptions {
  /** Build the libraries asked for even if they are up to date or cached. */
  force?: boolean | undefined;
  /** Like `force`, and also replace what the caches hold. */
  recache?: boolean | undefined;
  keepGoing?: boolean | undefined;
  /** Don't use the action cache's results, such as those of single compiles. */
  distrustActions?: boolean | undefined;
  /** If false, no cache is read or written. */
  cache?: boolean | undefined;
  /** If false, nothing is built, and a miss is an error. */
  build?: boolean | undefined;
  /** Also write to the caches that the needs file names, and upload to every shared cache what it lacks. */
  publish?: boolean | undefined;
  /** Treat a build as a miss if it was made without the current checks, as the builds of Needy 0.1.0 were. */
  requireChecked?: boolean | undefined;
  signingKey?: SigningKey | undefined;
}

/** The state that all libraries share during one command: the workspace, the caches and the job budget. */
export class Run {
  readonly workspace: Workspace;
  readonly caches: CacheTiers;
  /** How many builds are running, and so sharing `jobs`. */
  building = 0;
  readonly counters: Counters = {};
  /** How each upload to a shared cache ended. */
  readonly deliveries = new Map<Subject, Delivery[]>();
  /** The package database and the sandbox are each looked up once, when the first build needs them. */
  packageDatabase: Promise<PackageDatabase | undefined> | undefined;
  sandbox: Promise<string> | undefined;
  private pool: JobPool | undefined;
  private outerMake: OuterMake | undefined;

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
  }

  /**
   * The budget of jobs for all builds together, which -j and a make above Needy both limit. It is made when the first
   * build asks, because make's variables differ from call to call, and a recorded run must not depend on them.
   */
  get jobs(): JobPool {
    if (this.pool) return this.pool;
    const { settings, context } = this.checkout;
    this.outerMake = joinOuterMake(context.environment);
    const size = settings.jobs || this.outerMake?.jobs || os.availableParallelism();
    return (this.pool = new JobPool(size, this.outerMake));
  }

  close(): void {
    this.outerMake?.leave();
    this.workspace.close();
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

  warn({ name, profile }: Subject, message: string, hint?: string): void {
    this.checkout.context.emit({
      type: 'warning',
      message: `${name}${profile ? ` (${profile})` : ''}: ${message}`,
      hint,
    });
  }
}

/** Calls `work` with a new run. Afterwards it waits for uploads, saves the statistics and removes temporary files. */
export async function withRun<T>(checkout: Checkout, options: RunOptions, work: (run: Run) => Promise<T>): Promise<T> {
  const run = new Run(checkout, options);
  try {
    const result = await work(run);
    await run.caches.settle();
    return result;
  } finally {
    // Uploads read from the temporary folder, so they must end before the folder is removed, even after a failure.
    await run.caches.settle().catch(() => {});
    if (run.caches.local) appendStatistics(checkout.settings['cache.directory'], run.counters);
    run.close();
  }
}
