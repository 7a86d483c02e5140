import { once } from 'node:events';
import fs from 'node:fs';
import { startThread } from './start-thread.js';

/** Its text runs in another thread, so it may use nothing but its arguments. It returns a number below 256. */
export type Step<Data> = (files: typeof fs, data: Data, index: number) => number;

/** Below this, the work is over before a thread has started. */
const WORTH_A_THREAD = 2000;

function takeSteps<Data>(files: typeof fs, step: Step<Data>, data: Data, next: Int32Array, results: Uint8Array): void {
  // Neighbours tend to share a folder, and so a lock in the kernel.
  for (let start; (start = Atomics.add(next, 0, 128)) < results.length;)
    for (let index = start; index < Math.min(start + 128, results.length); index++)
      results[index] = step(files, data, index);
}

/**
 * Shares many short system calls with a second thread, which costs far less than sending each to Node's thread pool.
 * `prepare` runs while that thread starts, and before any step.
 */
export async function onTwoThreads<Data>(
  count: number,
  step: Step<Data>,
  data: Data,
  prepare: () => void,
): Promise<Uint8Array> {
  const script = `require('node:worker_threads').parentPort.once('message', (args) =>
    (${takeSteps.toString()})(require('node:fs'), ${step.toString()}, require('node:worker_threads').workerData, ...args))`;
  const worker = count >= WORTH_A_THREAD ? startThread(script, data) : undefined;
  const [next, results] = [new Int32Array(new SharedArrayBuffer(4)), new Uint8Array(new SharedArrayBuffer(count))];
  try {
    prepare();
    worker?.postMessage([next, results]);
    takeSteps(fs, step, data, next, results);
    if (worker) await once(worker, 'exit');
    return results;
  } finally {
    void worker?.terminate();
  }
}
