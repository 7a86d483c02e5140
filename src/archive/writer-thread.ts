import { parentPort, workerData } from 'node:worker_threads';
import * as fs from '../host/fs.js';
import { umaskUndoer } from '../host/umask.js';

// The thread that a BackgroundWriter starts. Each message is a batch of files to write, and null ends the thread.

/** The memory that both threads share. */
export interface WriterSetup {
  /** The content of the files, in slots of equal size. */
  bytes: Uint8Array;
  /** For each slot, 1 while this thread has yet to write the slot's files. */
  busy: Int32Array;
}

/** The files whose content lies in one slot. `start` and `end` are positions in the shared bytes. */
export interface WriterBatch {
  slot: number;
  jobs: [file: string, mode: number, start: number, end: number][];
}

const { bytes, busy } = workerData as WriterSetup;
const undoUmask = umaskUndoer();

function writeBatch({ slot, jobs }: WriterBatch): void {
  for (const [file, mode, start, end] of jobs) {
    const descriptor = fs.openSync(file, 'wx', mode);
    try {
      for (let at = start; at < end;) at += fs.writeSync(descriptor, bytes, at, end - at);
      undoUmask(descriptor, mode);
    } finally {
      fs.closeSync(descriptor);
    }
  }
  Atomics.store(busy, slot, 0);
}

parentPort!.on('message', (batch: WriterBatch | null) => (batch ? writeBatch(batch) : parentPort!.close()));
