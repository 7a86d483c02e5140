import { counted } from '../../base/units.js';
import { type CommandSpec, FROZEN_OPTION, JSON_OPTION, option, TARGET_OPTIONS } from '../command.js';

export const fetch: CommandSpec<{ publish?: boolean }> = {
  usage: 'fetch [libraries...]',
  summary: 'get every source, for working offline',
  options: [
    ...TARGET_OPTIONS,
    option('--publish', 'also give downloads and shared repositories to the caches that the needs file names'),
    FROZEN_OPTION,
    JSON_OPTION,
  ],
  async run(invocation, libraries) {
    const { fetchSources } = await import('../../satisfy/fetch-sources.js');
    const { withRun } = await import('../../satisfy/run.js');
    const checkout = await invocation.openCheckout();
    const plan = await invocation.plan(libraries);
    const results = await withRun(checkout, invocation.options, (run) => fetchSources(plan.libraries, run));

    const failures = results.filter(({ error }) => error);
    for (const failure of failures) invocation.reporter.reportError(failure, failure.error);
    if (failures.length > 0) invocation.fail();
    else invocation.context.emit({ type: 'notice', message: `${counted(results.length, 'source')} at hand` });
    invocation.answer(
      { libraries: results.map(({ error, ...result }) => ({ ...result, outcome: error ? 'failed' : 'fetched' })) },
      '',
    );
  },
};
