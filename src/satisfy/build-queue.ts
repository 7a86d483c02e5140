import type { Plan } from '../plan/make-plan.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import { longestPaths } from './longest-paths.js';
import type { Run } from './run.js';

/**
 * How long the first builds leave their places free for more urgent libraries that are still being looked up. A miss is
 * known sooner than this, so a lookup that takes longer is most likely a download.
 */
const WAITS_FOR_LOOKUPS_MS = 1000;

/** Runs as many builds at once as there are jobs, and starts first the library with the longest path of builds ahead. */
export class BuildQueue {
  private running = 0;
  private readonly ready: { seconds: number; start: () => void }[] = [];
  private readonly expected = new Set<PlannedLibrary>();
  private pathOf: ((library: PlannedLibrary) => number) | undefined;
  private isPatient = true;
  private isChoosing = false;

  constructor(
    private readonly plan: Plan,
    private readonly budget: Pick<Run, 'jobs' | 'checkout'>,
  ) {}

  /** Notes that a library is being looked up, and so may soon need a build. */
  expect(library: PlannedLibrary): void {
    this.expected.add(library);
  }

  stopExpecting(library: PlannedLibrary): void {
    if (this.expected.delete(library)) this.chooseSoon();
  }

  async run<T>(library: PlannedLibrary, work: () => Promise<T>): Promise<T> {
    const pathOf = (this.pathOf ??= this.open());
    await new Promise<void>((start) => {
      this.ready.push({ seconds: pathOf(library), start });
      this.chooseSoon();
    });
    try {
      return await work();
    } finally {
      this.running--;
      this.chooseSoon();
    }
  }

  private open(): (library: PlannedLibrary) => number {
    setTimeout(() => {
      this.isPatient = false;
      this.chooseSoon();
    }, WAITS_FOR_LOOKUPS_MS).unref();
    return longestPaths(this.plan.libraries, this.budget.checkout.settings['cache.directory']);
  }

  /** The choice is put off for a moment, so that the libraries which waited for a build that just ended take part. */
  private chooseSoon(): void {
    if (this.isChoosing || this.ready.length === 0) return;
    this.isChoosing = true;
    setImmediate(() => {
      this.isChoosing = false;
      this.choose();
    });
  }

  private choose(): void {
    const awaited = this.isPatient ? [...this.expected].map(this.pathOf!) : [];
    this.ready.sort((a, b) => b.seconds - a.seconds);
    while (this.ready.length > 0) {
      const ahead = awaited.filter((seconds) => seconds > this.ready[0]!.seconds).length;
      if (this.running + ahead >= this.budget.jobs.size) return;
      this.running++;
      this.ready.shift()!.start();
    }
  }
}
