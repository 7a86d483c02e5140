import fs from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { startThread } from './start-thread.js';

const HEARTBEAT_MS = 5000;

const SCRIPT = `const { parentPort, workerData } = require('node:worker_threads');
let files = workerData;
parentPort.on('message', (latest) => (files = latest));
setInterval(() => {
  for (const file of files) {
    try { require('node:fs').utimesSync(file, new Date(), new Date()); } catch {}
  }
}, ${HEARTBEAT_MS});`;

const files = new Set<string>();
let thread: Worker | undefined;

/** Touches a file every few seconds, until the returned function is called. */
export function keepTouching(file: string): () => void {
  const timer = setInterval(() => fs.utimes(file, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
  files.add(file);
  thread?.postMessage([...files]);
  return () => {
    clearInterval(timer);
    files.delete(file);
    thread?.postMessage([...files]);
  };
}

/**
 * Has a second thread touch the files too. No timer fires while this thread hashes or removes a large tree, and on a
 * slow mount that can take minutes.
 */
export function keepTouchingWhileBusy(): void {
  // If the system has no thread to spare, the timers still do the work.
  thread ??= startThread(SCRIPT, [...files]).on('error', () => {});
  thread.unref();
}
