/** Limits how many jobs run at once. Callers get jobs in the order in which they asked. */
export class JobPool {
  private free: number;
  private readonly waiting: (() => void)[] = [];

  constructor(readonly size: number) {
    this.free = size;
  }

  /**
   * Waits until one job is free, takes as many free jobs as `wanted()` allows, and runs `work` with that number. `work`
   * can call `more` to take another job, which returns false if no job is free or wanted.
   */
  async run<T>(work: (jobs: number, more: () => boolean) => Promise<T>, wanted: () => number = () => 1): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    let held = 1;
    const more = (): boolean => {
      if (this.free === 0 || held >= wanted()) return false;
      [this.free, held] = [this.free - 1, held + 1];
      return true;
    };
    while (more());
    try {
      return await work(held, more);
    } finally {
      this.free += held;
      for (; this.free > 0 && this.waiting.length > 0; this.free--) this.waiting.shift()!();
    }
  }
}

/** Like Promise.all, but waits for every task to end before it throws the first failure. */
export async function settleAll<T>(tasks: Iterable<Promise<T>>): Promise<T[]> {
  const results = await Promise.allSettled(tasks);
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
}
