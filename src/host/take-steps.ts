import { parentPort, workerData } from 'node:worker_threads';

/** Does the work for one index, on either of two threads. Returns a number below 256. */
export type Step<Data> = (data: Data, index: number) => number;

/** The memory that both threads share: the first index that neither has taken, and the result of each step. */
export interface Progress {
  next: Int32Array;
  results: Uint8Array;
}

/** Neighbouring files tend to share a folder, and so a lock in the kernel. Each thread therefore takes a run of steps. */
const STEPS_AT_ONCE = 128;

/** Runs the steps that the other thread has not taken, until none is left. */
export function takeSteps<Data>(step: Step<Data>, data: Data, { next, results }: Progress): void {
  for (let start; (start = Atomics.add(next, 0, STEPS_AT_ONCE)) < results.length;)
    for (let index = start; index < Math.min(start + STEPS_AT_ONCE, results.length); index++)
      results[index] = step(data, index);
}

/** Makes the calling module the second thread of `onTwoThreads`. */
export function helpWithSteps<Data>(step: Step<Data>): void {
  parentPort!.once('message', (progress: Progress) => takeSteps(step, workerData as Data, progress));
}
