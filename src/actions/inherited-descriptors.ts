import type { Environment } from '../base/context.js';
import { statOf } from '../host/files.js';

/**
 * Lists the descriptors above 2 that a command must inherit: make's jobserver, and any that an argument names as
 * /dev/fd/N.
 */
export function inheritedDescriptors(args: string[], environment: Environment): number[] {
  const named = args.flatMap((word) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(word)?.[1] ?? []).map(Number);
  const jobserver =
    /--jobserver-(?:auth|fds)=(\d+),(\d+)/
      .exec(environment.MAKEFLAGS ?? '')
      ?.slice(1)
      .map(Number) ?? [];
  // MAKEFLAGS names the jobserver's descriptors even if make has closed them. Node may then have opened pipes of its
  // own under the same numbers, so a descriptor is passed on only if the parent process has the same pipe.
  const isParents = (descriptor: number): boolean => {
    const [own, parents] = ['self', process.ppid].map((owner) => statOf(`/proc/${owner}/fd/${descriptor}`));
    return own?.isFIFO() === true && own.ino === parents?.ino;
  };
  return [...named.filter((descriptor) => statOf(`/dev/fd/${descriptor}`)), ...jobserver.filter(isParents)].filter(
    (descriptor) => descriptor > 2,
  );
}
