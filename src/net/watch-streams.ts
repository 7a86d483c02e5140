import { Readable } from 'node:stream';
import type { Watchdog } from './watchdog.js';

/** Less than this in one idle time-out is a trickle that might never end. */
const MIN_PROGRESS_BYTES = 1024;

/**
 * A response's body that fails if it stalls, or if it only trickles for `trickleMs`. Time that the reader takes doesn't
 * count.
 */
export function watchDownload(body: Readable, watchdog: Watchdog, trickleMs = watchdog.idleMs): Readable {
  const chunks = (body as AsyncIterable<Buffer>)[Symbol.asyncIterator]();
  body.on('error', () => {}); // It reaches the reader through the iterator.
  let [bytes, waitedMs] = [0, 0];
  return new Readable({
    highWaterMark: 0,
    read() {
      const start = performance.now();
      watchdog.during(chunks.next()).then(
        (next) => {
          if (next.done) return void this.push(null);
          // One long wait is the watchdog's business, and may be Needy's own doing.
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

/** A request's body, each chunk of which counts as progress. */
export function watchUpload(body: Readable, watchdog: Watchdog): Readable {
  async function* chunks(): AsyncIterable<Buffer> {
    for await (const chunk of body) {
      watchdog.touch();
      yield chunk as Buffer;
    }
  }
  return Readable.from(chunks(), { objectMode: false }).on('error', () => {});
}
