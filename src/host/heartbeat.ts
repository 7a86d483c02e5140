import type { Worker } from 'node:worker_threads';
import * as fs from './fs.js';
import type { HeartbeatSetup } from './heartbeat-thread.js';
import { startThread } from './start-thread.js';

// No timer fires while the main thread hashes or removes a large tree, and on a slow mount that can take minutes. So the
// holder of a lock has a second thread touch its files too.

const HEARTBEAT_MS = 5000;

/**
 * Starting a thread takes a third as much processor time as a small restore. So the thread starts only once a lock has
 * been held this long.
 */
const THREAD_AFTER_MS = 1000;

/**
 * Until the thread runs, a new file is dated this far ahead. The file then stays fresh even if long work blocks the
 * main thread before any timer has fired.
 */
const HEAD_START_MS = 10 * 60_000;

const files = new Set<string>();
let thread: Worker | undefined;

/** Touches a file every few seconds, until the returned function is called. */
export function keepTouching(file: string): () => void {
  const timer = setInterval(() => fs.utimes(file, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
  try {
    if (!thread) fs.utimesSync(file, new Date(), new Date(Date.now() + HEAD_START_MS));
  } catch {
    // Some mounts let nobody set a time.
  }
  files.add(file);
  thread?.postMessage([...files]);
  return () => {
    clearInterval(timer);
    files.delete(file);
    thread?.postMessage([...files]);
  };
}

/** Runs `work`, and keeps the files of `keepTouching` fresh even while the work blocks the main thread. */
export async function whileTouching<T>(work: () => T | Promise<T>): Promise<T> {
  const timer = setTimeout(startToucher, THREAD_AFTER_MS).unref();
  try {
    return await work();
  } finally {
    clearTimeout(timer);
  }
}

function startToucher(): void {
  const setup: HeartbeatSetup = { files: [...files], intervalMs: HEARTBEAT_MS };
  // If the system has no thread to spare, the timers still do the work.
  thread ??= startThread('heartbeat-thread', setup).on('error', () => {});
  thread.unref();
}
