import { AsyncLocalStorage } from 'node:async_hooks';
import { memo } from '../base/memo.js';
import { observe, type Observer } from '../host/observer.js';
import { type Stamp, stampOf } from '../host/stamps.js';

// The server works on many calls at once, so each read is put down to the work that made it.

const ofWork = new AsyncLocalStorage<Map<string, Stamp>>();
let [ofNow, watched] = [undefined as Map<string, Stamp> | undefined, 0];

const observer: Observer = {
  onRead(question, file) {
    const stamps = ofNow ?? ofWork.getStore();
    if (stamps) memo(stamps, question + file, () => stampOf(question, file));
  },
  onVariable() {},
  onEffect() {},
};

/** Runs work that doesn't wait, and returns its result with a stamp of each path that it read. */
export function withStampsNow<T>(work: () => T): { value: T; stamps: Stamp[] } {
  const stamps = (ofNow = new Map<string, Stamp>());
  observe(observer);
  try {
    return { value: work(), stamps: [...stamps.values()] };
  } finally {
    ofNow = undefined;
    if (watched === 0) observe(undefined);
  }
}

/** The same for work that waits. Following it slows every promise of the process, so that ends with the work. */
export async function withStamps<T>(work: () => Promise<T>): Promise<{ value: T; stamps: Stamp[] }> {
  const stamps = new Map<string, Stamp>();
  watched++;
  observe(observer);
  try {
    return { value: await ofWork.run(stamps, work), stamps: [...stamps.values()] };
  } finally {
    if (--watched === 0) {
      observe(undefined);
      ofWork.disable();
    }
  }
}
