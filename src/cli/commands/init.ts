import { type CommandSpec, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { forEachLibrary } from '../for-each-library.js';

export const init: CommandSpec<{ fromCmake?: string }> = {
  usage: 'init [libraries...]',
  summary: 'put a clean source in the workspace, without building it',
  options: [...TARGET_OPTIONS, OFFLINE_OPTION, option('--from-cmake <folder>', 'for needy.cmake').hideHelp()],
  async run(invocation, names) {
    const { fetchIfNeeded, initialize } = await import('../../satisfy/source-commands.js');
    const { fromCmake } = invocation.options;
    if (fromCmake) {
      // CMake only reads the source, so one that is there already keeps its files and their times.
      await (await import('../from-cmake.js')).adoptCMakeChoices(invocation, fromCmake);
      const { withRun } = await import('../../satisfy/run.js');
      const library = await invocation.planOne(names[0]!, { readOnly: true });
      return withRun(await invocation.openCheckout(), {}, (run) => fetchIfNeeded(library, run));
    }
    await forEachLibrary(invocation, (await invocation.plan(names)).selected, initialize);
  },
};
