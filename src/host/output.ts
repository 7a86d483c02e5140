import fs from 'node:fs';

// Setting up process.stdout or node:tty takes longer than all else that a short run does.

/** Tells a terminal from a pipe, a file and /dev/null. */
export function describeOutput(descriptor: number): number {
  return fs.fstatSync(descriptor).rdev;
}

export function print(descriptor: 1 | 2, content: string | Buffer): void {
  let rest = Buffer.from(content);
  try {
    while (rest.length > 0) rest = rest.subarray(fs.writeSync(descriptor, rest));
  } catch (error) {
    // A pipe that is full needs the event loop. One that is closed has had all that its reader wanted.
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EAGAIN') (descriptor === 1 ? process.stdout : process.stderr).write(rest);
    else if (code !== 'EPIPE' && descriptor === 1) process.exitCode = 1;
  }
}
