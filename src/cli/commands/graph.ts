import { settleAll } from '../../base/job-pool.js';
import { formatKey } from '../../cache/object-keys.js';
import type { GraphEntry } from '../../inspect/draw-graph.js';
import { nameOfCommit } from '../../needs/lock-file.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import { roleOf } from '../../plan/role-of.js';
import type { Run } from '../../satisfy/run.js';
import { type CommandSpec, JSON_OPTION, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';

export const graph: CommandSpec<{ format: string }> = {
  usage: 'graph [libraries...]',
  summary: 'draw the libraries, their dependencies and their states',
  options: [
    option('--format <format>', 'how').choices(['tree', 'dot', 'mermaid']).default('tree'),
    ...TARGET_OPTIONS,
    OFFLINE_OPTION,
    JSON_OPTION,
  ],
  async run(invocation, names) {
    const { GRAPH_FORMATS } = await import('../../inspect/draw-graph.js');
    const { cacheServes } = await import('../../satisfy/admission.js');
    const { isUpToDate } = await import('../../workspace/is-up-to-date.js');
    const { withRun } = await import('../../satisfy/run.js');
    const plan = await invocation.plan(names, { readOnly: true });

    async function stateOf(library: PlannedLibrary, run: Run): Promise<GraphEntry['state']> {
      if (library.isDev) return 'dev mode';
      if (await isUpToDate(library, run.workspace)) return 'up-to-date';
      for (const { cache } of run.tiersOf(library)) if (await cacheServes(cache, library, run)) return 'cached';
      return 'missing';
    }

    const libraries = await withRun(await invocation.openCheckout(), {}, (run) =>
      settleAll(
        plan.libraries.map(async (library): Promise<GraphEntry> => {
          const { subject, source, dependencies, tools, overrides } = library;
          return {
            ...subject,
            key: formatKey(library.key),
            state: await stateOf(library, run),
            source: source.kind === 'repository' ? nameOfCommit(source) : source.kind,
            role: roleOf(library),
            dependencies: dependencies.map((each) => each.subject),
            tools: tools.map((each) => each.subject),
            overridden: Object.keys(overrides),
          };
        }),
      ),
    );
    invocation.answer({ libraries }, GRAPH_FORMATS[invocation.options.format]!(libraries));
  },
};
