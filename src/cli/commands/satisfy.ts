import type { LibraryResult } from '../../base/events.js';
import type { RunOptions } from '../../satisfy/run.js';
import { type CommandSpec, FROZEN_OPTION, JSON_OPTION, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { JOBS_OPTION, takeJobs } from '../jobs-option.js';
import { reportResults } from '../results.js';
import { readSigningKey, SIGNING_OPTION } from '../signing-option.js';

interface Options extends Omit<RunOptions, 'signingKey'> {
  forceBuild?: boolean;
  signingKey?: string;
  trace?: string;
  fromCmake?: string;
  forToolchainFile?: string;
}

export const satisfy: CommandSpec<Options> = {
  usage: 'satisfy [libraries...]',
  replayable: true,
  summary: 'restore or build libraries, with their dependencies',
  help: `Examples:
  needy satisfy                 every library in the needs file
  needy satisfy 'lib*' -j4      those whose names match, with four jobs
  needy satisfy --no-build      fail unless the caches have everything`,
  options: [
    ...TARGET_OPTIONS,
    JOBS_OPTION,
    option('-k, --keep-going', 'after a failure, build all that does not depend on it'),
    option('-f, --force-build', 'build these libraries even if they are up to date or cached').conflicts('build'),
    option('--recache', 'build these libraries, and replace what the caches hold').conflicts(['cache', 'build']),
    option('--no-cache', 'neither read nor write any cache'),
    option('--no-build', 'make a cache miss an error'),
    option('--publish', 'also write to the caches that the needs file names').conflicts(['cache', 'offline']),
    SIGNING_OPTION,
    option('--strict-cache', 'make a failing cache or a bad object an error'),
    OFFLINE_OPTION,
    FROZEN_OPTION,
    option('--trace <file>', 'write a timeline that Perfetto opens'),
    option('--from-cmake <folder>', 'for needy.cmake').hideHelp(),
    option('--for-toolchain-file <folder>', 'for the file of "generate cmake-toolchain"').hideHelp(),
    JSON_OPTION,
  ],
  async run(invocation, args) {
    const { satisfyCheckout } = await import('../../satisfy/satisfy-checkout.js');
    const { trace, fromCmake, forToolchainFile } = invocation.options;
    const writeTrace = trace ? (await import('../trace.js')).recordTrace(invocation, trace) : undefined;
    const libraries = takeJobs(invocation, args);
    const options = {
      ...invocation.options,
      force: invocation.options.forceBuild,
      signingKey: await readSigningKey(invocation),
    };
    const satisfyAll = async (): Promise<LibraryResult[]> => {
      if (fromCmake)
        return (await import('../from-cmake.js')).satisfyForCMake(invocation, fromCmake, libraries, options);
      if (forToolchainFile)
        return (await import('../toolchain-for-cmake.js')).satisfyToolchainForCMake(
          invocation,
          forToolchainFile,
          options,
        );
      const request = { libraries, targets: await invocation.targets(), universal: await invocation.universal() };
      return satisfyCheckout(await invocation.openCheckout(), request, options);
    };
    const results = await satisfyAll().finally(writeTrace);
    if (results.length > 0 || !forToolchainFile) reportResults(invocation, results);
  },
};
