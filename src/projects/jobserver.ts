import path from 'node:path';
import { remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { ProcessResult } from '../host/processes.js';

const GROWS_EVERY_MS = 50;

/** A running jobserver: the pipe from which one make process takes its jobs. */
export interface Jobserver {
  /** The words to put before make's command, so that make starts with the pipe open. */
  command: string[];
  flags: string;
  close(): void;
}

/** The part of a build that the jobserver needs. */
interface MakeCaller {
  setup: { work: string; maxJobs: number };
  environment: Record<string, string>;
  ask(command: string[]): Promise<ProcessResult>;
}

/**
 * Prepares a pipe through which GNU make gets its jobs, as it would from a parent make, and returns a function that
 * starts the jobserver. Unlike a number after -j, the jobs in the pipe can grow when another build ends. Returns
 * undefined if this make or this system can't use the pipe, or if the build has only one job.
 */
export async function openJobserver(
  build: MakeCaller,
  make: string,
): Promise<((jobs: number, more: () => boolean) => Jobserver) | undefined> {
  if (process.platform === 'win32' || build.setup.maxJobs === 1) return undefined;
  const [, major, minor] = /^GNU Make (\d+)\.(\d+)/.exec((await build.ask([make, '--version'])).stdout) ?? [];
  const pipe = path.join(build.setup.work, 'jobs');
  remove(pipe);
  if (!(Number(major) * 100 + Number(minor) >= 402) || (await build.ask(['mkfifo', pipe])).status !== 0)
    return undefined;
  return (jobs, more) => {
    const descriptor = fs.openSync(pipe, 'r+');
    // Make runs its first job without a token, so the pipe gets one token fewer than there are jobs.
    fs.writeSync(descriptor, '+'.repeat(jobs - 1));
    const timer = setInterval(() => {
      while (more()) fs.writeSync(descriptor, '+');
    }, GROWS_EVERY_MS);
    return {
      command: ['/bin/sh', '-c', 'exec "$@" 8<"$0" 9>"$0"', pipe],
      flags: `${build.environment.MAKEFLAGS ?? ''} -j${build.setup.maxJobs} --jobserver-auth=8,9`,
      close() {
        clearInterval(timer);
        fs.closeSync(descriptor);
      },
    };
  };
}
