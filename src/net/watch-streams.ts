import { Readable } from 'node:stream';
import type { Watchdog } from './watchdog.js';

/** A download that brings fewer bytes than this within one idle time-out is a trickle, and might never end. */
const MIN_PROGRESS_BYTES = 1024;

/**
 * Wraps a response's body, so that reading fails if the download stalls, or only trickles for `trickleMs`. Time that
 * the reader itself takes doesn't count.
 */
export function watchDownload(body: Readable, watchdog: Watchdog, trickleMs = watchdog.idleMs): Readable {
  const chunks = (body as AsyncIterable<Buffer>)[Symbol.asyncIterator]();
  body.on('error', () => {}); // The error reaches the reader through the iterator.
  let [bytes, waitedMs] = [0, 0];
  return new Readable({
    highWaterMark: 0,
    read() {
      const start = performance.now();
      watchdog.during(chunks.next()).then(
        (next) => {
          if (next.done) return void this.push(null);
          // A single wait counts for at most half the time-out. The watchdog already catches a stall, and Needy's own
          // work may have caused the delay.
          [bytes, waitedMs] = [
            bytes + next.value.length,
            waitedMs + Math.min(performance.now() - start, watchdog.idleMs / 2),
          ];
          if (bytes >= MIN_PROGRESS_BYTES) [bytes, waitedMs] = [0, 0];
          if (waitedMs > trickleMs) this.destroy(new Error('timed out: the answer comes too slowly'));
          else this.push(next.value);
        },
        (error: Error) => this.destroy(error),
      );
    },
    destroy(error, done) {
      body.destroy();
      done(error);
    },
  });
}

/** Wraps a request's body, so that each chunk that is sent restarts the watchdog's wait. */
export function watchUpload(body: Readable, watchdog: Watchdog): Readable {
  async function* chunks(): AsyncIterable<Buffer> {
    for await (const chunk of body) {
      watchdog.touch();
      yield chunk as Buffer;
    }
  }
  return Readable.from(chunks(), { objectMode: false }).on('error', () => {});
}
