import path from 'node:path';
import { type CommandSpec, FROZEN_OPTION, JSON_OPTION, OFFLINE_OPTION, TARGET_OPTIONS } from '../command.js';

export const sbomCommand: CommandSpec<object> = {
  usage: 'sbom [libraries...]',
  summary: 'print a CycloneDX bill of materials',
  help: 'Licences are read from the sources, which are fetched if they are not there.',
  options: [...TARGET_OPTIONS, OFFLINE_OPTION, FROZEN_OPTION, JSON_OPTION],
  async run(invocation, names) {
    const { sbom } = await import('../../inspect/sbom.js');
    const { withRun } = await import('../../satisfy/run.js');
    const { fetchIfNeeded } = await import('../../satisfy/source-commands.js');
    const [checkout, plan] = [await invocation.openCheckout(), await invocation.plan(names)];
    await withRun(checkout, {}, async (run) => {
      for (const library of plan.libraries) if (library.source.kind !== 'directory') await fetchIfNeeded(library, run);
    });
    const document = sbom(plan, path.basename(checkout.layout.root), ({ source, sourceFolder }) =>
      source.kind === 'directory' ? source.path : sourceFolder,
    );
    invocation.answer(document, [JSON.stringify(document, null, 2)]);
  },
};
