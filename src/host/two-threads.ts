import { once } from 'node:events';
import { startThread } from './start-thread.js';
import { type Progress, type Step, takeSteps } from './take-steps.js';

/** With fewer steps than this, the work is over before a thread has started. */
const WORTH_A_THREAD = 2000;

export interface SharedWork<Data> {
  count: number;
  step: Step<Data>;
  data: Data;
  /** The name of a module that calls `helpWithSteps` with the same step. */
  thread: `${string}-thread`;
  /** Runs while the second thread starts, and before any step. */
  prepare: () => void;
}

/**
 * Runs a step for each index below `count`, and returns the results. Many steps are shared with a second thread, which
 * for short system calls costs far less than sending each call to Node's thread pool.
 */
export async function onTwoThreads<Data>(work: SharedWork<Data>): Promise<Uint8Array> {
  const { count, step, data } = work;
  const worker = count >= WORTH_A_THREAD ? startThread(work.thread, data) : undefined;
  const progress: Progress = {
    next: new Int32Array(new SharedArrayBuffer(4)),
    results: new Uint8Array(new SharedArrayBuffer(count)),
  };
  try {
    work.prepare();
    worker?.postMessage(progress);
    takeSteps(step, data, progress);
    if (worker) await once(worker, 'exit');
    return progress.results;
  } finally {
    void worker?.terminate();
  }
}
