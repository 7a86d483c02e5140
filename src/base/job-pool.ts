/** How often a pool whose callers are waiting asks its lender again. */
const ASKS_EVERY_MS = 20;

/** Someone who shares a budget with a pool, as a make above Needy does. The pool's first job needs no loan. */
export interface Lender {
  /** Takes one job if one is free at this moment. */
  borrow(): boolean;
  giveBack(): void;
}

/** Lets running work follow its share of a pool, which changes as other work starts and ends. */
export interface Share {
  /** Takes another job, if one is free and wanted. */
  grow(): boolean;
  /** Gives up a job, if the work holds more than it wants and `reclaim` can take an idle one from it. */
  shrink(reclaim: () => boolean): boolean;
}

/** Limits how many jobs run at once. Callers get jobs in the order in which they asked. */
export class JobPool {
  private used = 0;
  private readonly waiting: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly size: number,
    private readonly lender?: Lender,
  ) {}

  /** Waits until one job is free, takes as many free jobs as `wanted()` allows, and runs `work` with that number. */
  async run<T>(work: (jobs: number, share: Share) => Promise<T>, wanted: () => number = () => 1): Promise<T> {
    if (!this.takeIfNobodyWaits()) await new Promise<void>((resolve) => this.wait(resolve));
    let held = 1;
    const share: Share = {
      grow: () => {
        const isTaken = held < wanted() && this.takeIfNobodyWaits();
        if (isTaken) held++;
        return isTaken;
      },
      shrink: (reclaim) => {
        if (held <= wanted() || !reclaim()) return false;
        held--;
        this.release();
        return true;
      },
    };
    while (share.grow());
    try {
      return await work(held, share);
    } finally {
      for (; held > 0; held--) this.release();
    }
  }

  private takeIfNobodyWaits(): boolean {
    return this.waiting.length === 0 && this.take();
  }

  private take(): boolean {
    if (this.used >= this.size || (this.used > 0 && this.lender?.borrow() === false)) return false;
    this.used++;
    return true;
  }

  private release(): void {
    if (this.waiting.length > 0) this.waiting.shift()!();
    else if (--this.used > 0) this.lender?.giveBack();
  }

  private wait(resolve: () => void): void {
    this.waiting.push(resolve);
    if (!this.lender) return;
    this.timer ??= setInterval(() => {
      while (this.waiting.length > 0 && this.take()) this.waiting.shift()!();
      if (this.waiting.length > 0) return;
      clearInterval(this.timer);
      this.timer = undefined;
    }, ASKS_EVERY_MS);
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
