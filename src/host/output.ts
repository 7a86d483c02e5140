import fs from 'node:fs';

// These functions use descriptors directly, because setting up process.stdout or node:tty takes longer than everything
// else in a short run.

/**
 * Returns the device number behind a descriptor. A pipe or a file gives 0, and a terminal and /dev/null give different
 * numbers.
 */
export function describeOutput(descriptor: number): number {
  return fs.fstatSync(descriptor).rdev;
}

/**
 * Writes to the standard output or the standard error. If the standard output can't be written, the exit status becomes
 * 1.
 */
export function print(descriptor: 1 | 2, content: string | Buffer): void {
  let rest = Buffer.from(content);
  try {
    while (rest.length > 0) rest = rest.subarray(fs.writeSync(descriptor, rest));
  } catch (error) {
    // If a pipe is full, Node's stream writes the rest later. If a pipe is closed, its reader wants no more, which is
    // not an error.
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EAGAIN') (descriptor === 1 ? process.stdout : process.stderr).write(rest);
    else if (code !== 'EPIPE' && descriptor === 1) process.exitCode = 1;
  }
}
