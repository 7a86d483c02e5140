import { type CommandSpec, JSON_OPTION, TARGET_OPTIONS } from '../command.js';
import { formatTable } from '../format-table.js';

export const outdated: CommandSpec<object> = {
  usage: 'outdated [libraries...]',
  summary: 'list the libraries that have newer recipes, releases or commits',
  options: [...TARGET_OPTIONS, JSON_OPTION],
  async run(invocation, names) {
    const { findOutdated } = await import('../../declare/find-outdated.js');
    const libraries = await findOutdated(await invocation.openCheckout(), names, await invocation.target());
    const rows = libraries.map(({ name, requested, current, wanted, latest }) =>
      [name, requested, current, wanted, latest].map((cell) => cell ?? '-'),
    );
    if (rows.length === 0) invocation.context.emit({ type: 'notice', message: 'No library is outdated.' });
    invocation.answer(
      { libraries },
      rows.length > 0 ? formatTable([['Library', 'Requested', 'Current', 'Wanted', 'Latest'], ...rows]) : '',
    );
  },
};
