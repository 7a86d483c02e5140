import type { Environment } from '../base/context.js';
import { digestOf } from '../base/digest.js';
import { VERSION } from '../base/version.js';
import { recall, remember } from '../config/state-folder.js';
import { noteRead, noteUse } from '../host/observer.js';
import { type Stamp, stillHolds, wasSettled } from '../host/stamps.js';

interface Answered<T> {
  answer: T;
  /** The stamps of all the files that the answer depends on, or undefined if some are unknown. */
  stamps: Stamp[] | undefined;
}

/**
 * Returns what a compiler or pkg-config answered to this question in an earlier run, unless a file that the answer
 * depends on has changed. Otherwise calls `ask`, and saves its answer for later runs.
 */
export async function rememberingAnswer<T>(
  question: string,
  caller: Environment,
  ask: () => Promise<Answered<T>>,
): Promise<T> {
  const id = digestOf(`answer ${VERSION} ${question}`);
  const known = recall<Answered<T>>('compilers', id, caller);
  if (known?.stamps?.every(stillHolds)) {
    // A shortcut recorded from this run must depend on the same files, even though the program was not run.
    for (const [asked, file] of known.stamps) {
      noteRead(asked, file);
      noteUse('times', file);
    }
    return known.answer;
  }
  const askedAtMs = Date.now();
  const fresh = await ask();
  if (fresh.stamps?.every((stamp) => wasSettled(stamp, askedAtMs))) remember('compilers', id, fresh, caller);
  return fresh.answer;
}
