import { hasCode } from '../base/errors.js';
import * as fs from './fs.js';

/** Takes one byte from a jobserver's pipe, which must be open without blocking. Returns undefined if the pipe is empty. */
export function readToken(descriptor: number): Buffer | undefined {
  const token = Buffer.alloc(1);
  try {
    return fs.readSync(descriptor, token) === 1 ? token : undefined;
  } catch (error) {
    if (hasCode(error, 'EAGAIN', 'EINTR')) return undefined;
    throw error;
  }
}
