import type { Environment } from '../base/context.js';
import { statOf } from '../host/files.js';

/** The descriptors above 2 that a command is meant to get: make's jobserver, and those that it names as /dev/fd/N. */
export function inheritedDescriptors(args: string[], environment: Environment): number[] {
  const named = args.flatMap((word) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(word)?.[1] ?? []).map(Number);
  const jobserver =
    /--jobserver-(?:auth|fds)=(\d+),(\d+)/
      .exec(environment.MAKEFLAGS ?? '')
      ?.slice(1)
      .map(Number) ?? [];
  // Make names them even where it has closed them, and Node may since have opened pipes of its own under those numbers.
  const isParents = (descriptor: number): boolean => {
    const [own, parents] = ['self', process.ppid].map((owner) => statOf(`/proc/${owner}/fd/${descriptor}`));
    return own?.isFIFO() === true && own.ino === parents?.ino;
  };
  return [...named.filter((descriptor) => statOf(`/dev/fd/${descriptor}`)), ...jobserver.filter(isParents)].filter(
    (descriptor) => descriptor > 2,
  );
}
