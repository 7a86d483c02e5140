import { type CommandSpec, FROZEN_OPTION, JSON_OPTION, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { formatTable } from '../format-table.js';

export const plan: CommandSpec<object> = {
  usage: 'plan [libraries...]',
  summary: 'list keys, which are missing, and the waves in which to build them',
  options: [
    ...TARGET_OPTIONS,
    option('--strict-cache', 'make a failing cache or a bad object an error'),
    OFFLINE_OPTION,
    FROZEN_OPTION,
    JSON_OPTION,
  ],
  async run(invocation, libraries) {
    const { withRun } = await import('../../satisfy/run.js');
    const { survey } = await import('../../publish/survey.js');
    const checkout = await invocation.openCheckout();
    const planned = await invocation.plan(libraries);
    const found = await withRun(checkout, { requireChecked: true }, (run) => survey(planned, run));
    const rows = found.libraries.map(({ name, key, cache, wave }) => [
      name,
      cache ? `in ${cache}` : `missing, wave ${wave}`,
      key,
    ]);
    invocation.answer(found, formatTable(rows));
  },
};
