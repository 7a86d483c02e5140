import { inheritedDescriptors } from '../actions/inherited-descriptors.js';
import type { Environment } from '../base/context.js';
import { isSystemError } from '../base/errors.js';
import type { Lender } from '../base/job-pool.js';
import { statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import { readToken } from '../host/read-token.js';

/** The jobserver of the make that runs Needy. */
export interface OuterMake extends Lender {
  /** The number after make's -j, if make passed it on. */
  jobs: number | undefined;
  /** Returns every token that is still held, and closes the pipe. */
  leave(): void;
}

/** Joins the jobserver that MAKEFLAGS names. Returns undefined if there is none, or if it can't be reached. */
export function joinOuterMake(environment: Environment): OuterMake | undefined {
  const words: string[] = environment.MAKEFLAGS?.match(/(\\.|\S)+/g) ?? [];
  const descriptor = openPipe(words.findLast((word) => /^--jobserver-(auth|fds)=/.test(word)) ?? '');
  if (descriptor === undefined) return undefined;
  // Each token goes back as the byte that it was, because a jobserver may give the bytes a meaning.
  const tokens: Buffer[] = [];
  let hasLeft = false;
  const giveBack = (): void => {
    if (tokens.length > 0) fs.writeSync(descriptor, tokens.pop()!);
  };
  const leave = (): void => {
    while (tokens.length > 0) giveBack();
    hasLeft = true;
    process.off('exit', leave);
    fs.closeSync(descriptor);
  };
  // A second interruption or a crash ends the process while builds still hold their jobs.
  process.on('exit', leave);
  return {
    jobs: Number(words.findLast((word) => /^-j\d+$/.test(word))?.slice(2)) || undefined,
    borrow() {
      const token = hasLeft ? undefined : readToken(descriptor);
      if (token) tokens.push(token);
      return token !== undefined;
    },
    giveBack,
    leave,
  };
}

function openPipe(option: string): number | undefined {
  const named = /^[^=]*=fifo:(.+)/.exec(option)?.[1]?.replace(/\\(.)/g, '$1');
  const [reading, writing] = named ? [] : inheritedDescriptors([], { MAKEFLAGS: option });
  // An inherited pipe is opened anew, because making the inherited descriptor non-blocking would change it for make too.
  const file = named ?? (writing === undefined ? undefined : `/proc/self/fd/${reading}`);
  try {
    return file && statOf(file)?.isFIFO()
      ? fs.openSync(file, fs.constants.O_RDWR | fs.constants.O_NONBLOCK)
      : undefined;
  } catch (error) {
    // The pipe may be another user's, as under sudo.
    if (!isSystemError(error)) throw error;
    return undefined;
  }
}
