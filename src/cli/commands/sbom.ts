import path from 'node:path';
import { type CommandSpec, FROZEN_OPTION, JSON_OPTION, OFFLINE_OPTION, TARGET_OPTIONS } from '../command.js';

export const sbomCommand: CommandSpec<object> = {
  usage: 'sbom [libraries...]',
  summary: 'print a CycloneDX bill of materials',
  help: 'Unless a recipe or the needs file states a licence, it is read from the source, which is fetched if it is not there.',
  options: [...TARGET_OPTIONS, OFFLINE_OPTION, FROZEN_OPTION, JSON_OPTION],
  async run(invocation, names) {
    const { forProgram } = await import('../../generators/for-program.js');
    const { sbom } = await import('../../inspect/sbom.js');
    const { withRun } = await import('../../satisfy/run.js');
    const { fetchIfNeeded } = await import('../../satisfy/source-commands.js');
    const { allNeededBy } = await import('../../plan/graph.js');
    const [checkout, whole] = [await invocation.openCheckout(), await invocation.plan(names)];
    const selected = forProgram(whole.selected, names);
    const needed = new Set([...selected, ...selected.flatMap(allNeededBy)]);
    const plan = { ...whole, selected, libraries: whole.libraries.filter((library) => needed.has(library)) };
    await withRun(checkout, {}, async (run) => {
      // The lock has the licences of conda packages.
      for (const library of plan.libraries)
        if (!['directory', 'conda'].includes(library.source.kind) && !library.definition.license)
          await fetchIfNeeded(library, run);
    });
    const document = sbom(plan, path.basename(checkout.layout.root), ({ source, sourceFolder }) =>
      source.kind === 'directory' ? source.path : sourceFolder,
    );
    invocation.answer(document, [JSON.stringify(document, null, 2)]);
  },
};
