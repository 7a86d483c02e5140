import { NeedyError } from '../base/errors.js';
import { option } from './command.js';
import type { Invocation } from './invocation.js';

export const JOBS_OPTION = option(
  '-j, --jobs [count]',
  'how many jobs run at once, over all builds (default: all cores)',
);

/**
 * Turns the value of -j into a number, and returns the libraries. In `-j fmt` the parser takes a library's name for the
 * count, so that name is put back among the libraries.
 */
export function takeJobs({ options }: Invocation, libraries: string[]): string[] {
  const given = options.jobs as unknown as string | true | undefined;
  if (given === undefined) return libraries;
  if (given !== true && /^[-.\d]+$/.test(given) && !/^\d+$/.test(given)) {
    throw new NeedyError('usage', `-j cannot be "${given}"`, { hint: 'give a whole number, or 0 for all cores' });
  }
  const isCount = given !== true && /^\d+$/.test(given);
  options.jobs = isCount ? Number(given) : 0;
  return given === true || isCount ? libraries : [given, ...libraries];
}
