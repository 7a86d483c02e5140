import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { startThread } from '../host/start-thread.js';
import type { FileSink } from './tree-writer.js';
import type { WriterBatch, WriterSetup } from './writer-thread.js';

const SLOTS = 4;
const SLOT_BYTES = 1 << 20;
/** Until a tree has this many files, a thread would take longer to start than it could save. */
const STARTS_AFTER = 300;

/**
 * Only one writer at a time gets a thread, because several trees that are unpacked at once already keep the processors
 * busy.
 */
let isThreadTaken = false;

/**
 * Writes small new files on a second thread, since creating files is most of what unpacking costs. When that thread
 * falls behind, the caller writes files itself.
 */
export class BackgroundWriter {
  private thread: (WriterSetup & { worker: Worker; ended: Promise<unknown> }) | undefined;
  private batch: (WriterBatch & { filled: number }) | undefined;
  private offered = 0;

  /**
   * Whether the next call of `write` may be given a file of this size. If not, the caller must write the file itself.
   */
  hasRoomFor(size: number): boolean {
    if (++this.offered > STARTS_AFTER && !isThreadTaken) this.start();
    if (!this.thread || size > SLOT_BYTES / 4) return false;
    if (this.batch && this.batch.filled + size > SLOT_BYTES) this.send();
    const slot = this.batch?.slot ?? this.thread.busy.findIndex((_, index, busy) => Atomics.load(busy, index) === 0);
    if (slot >= 0) this.batch ??= { slot, jobs: [], filled: 0 };
    return slot >= 0;
  }

  write(file: string, mode: number): FileSink {
    const batch = this.batch!;
    const position = (): number => batch.slot * SLOT_BYTES + batch.filled;
    const start = position();
    return {
      write: (chunk) => {
        this.thread!.bytes.set(chunk, position());
        batch.filled += chunk.length;
      },
      end: () => void batch.jobs.push([file, mode, start, position()]),
    };
  }

  /** Waits until every file is written. If the thread failed, throws its error. */
  async finish(): Promise<void> {
    if (!this.thread) return;
    this.send();
    const { worker, ended } = this.thread;
    this.thread = undefined;
    worker.postMessage(null);
    await ended.finally(() => (isThreadTaken = false));
  }

  private start(): void {
    isThreadTaken = true;
    const setup: WriterSetup = {
      bytes: new Uint8Array(new SharedArrayBuffer(SLOTS * SLOT_BYTES)),
      busy: new Int32Array(new SharedArrayBuffer(4 * SLOTS)),
    };
    const worker = startThread('writer-thread', setup);
    this.thread = { ...setup, worker, ended: once(worker, 'exit') };
    this.thread.ended.catch(() => {}); // `finish` throws the error.
  }

  private send(): void {
    if (!this.batch) return;
    Atomics.store(this.thread!.busy, this.batch.slot, 1);
    this.thread!.worker.postMessage(this.batch);
    this.batch = undefined;
  }
}
