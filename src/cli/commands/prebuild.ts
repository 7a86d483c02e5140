import { NeedyError } from '../../base/errors.js';
import { type CommandSpec, FROZEN_OPTION, JSON_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { JOBS_OPTION, takeJobs } from '../jobs-option.js';
import { reportResults } from '../results.js';
import { readSigningKey, SIGNING_OPTION } from '../signing-option.js';

export const prebuild: CommandSpec<{ keepGoing?: boolean; recache?: boolean; signingKey?: string }> = {
  usage: 'prebuild [libraries...]',
  summary: "build and upload what the team's caches lack (for CI)",
  options: [
    ...TARGET_OPTIONS,
    JOBS_OPTION,
    option('-k, --keep-going', 'after a failure, build all that does not depend on it'),
    option('--recache', 'build these libraries, and replace what the caches hold'),
    SIGNING_OPTION,
    FROZEN_OPTION,
    JSON_OPTION,
  ],
  async run(invocation, args) {
    const { prebuild } = await import('../../publish/prebuild.js');
    const { withRun } = await import('../../satisfy/run.js');
    const libraries = takeJobs(invocation, args);
    const options = {
      ...invocation.options,
      publish: true,
      requireChecked: true,
      signingKey: await readSigningKey(invocation),
    };
    const checkout = await invocation.openCheckout();
    const plan = await invocation.plan(libraries);
    const { results, incomplete } = await withRun(checkout, options, (run) => prebuild(plan, run));

    reportResults(invocation, results);
    if (incomplete.length === 0 || results.some(({ error }) => error)) return;
    throw new NeedyError(
      'cache',
      `the team's caches still lack: ${incomplete.map(({ subject }) => subject.name).join(', ')}`,
      {
        hint: 'the lines above say why',
      },
    );
  },
};
