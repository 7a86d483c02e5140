import { Worker } from 'node:worker_threads';
import { noteEffect } from './observer.js';

/** Runs a script that needs nothing but Node's own modules. Without variables or options, a thread starts sooner. */
export function startThread(script: string, workerData: unknown): Worker {
  // The observer can't see what another thread reads.
  noteEffect();
  return new Worker(script, { eval: true, env: {}, execArgv: [], workerData });
}
