import { NeedyError } from '../../base/errors.js';
import { type CommandSpec, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { forEachLibrary } from '../for-each-library.js';

export const clean: CommandSpec<{ buildDirectory?: boolean; force?: boolean }> = {
  usage: 'clean [libraries...]',
  summary: 'empty build directories, and reset sources',
  options: [
    option('-b, --build-directory', 'leave the sources as they are'),
    option('-f, --force', 'also clean libraries in dev mode, and discard edits instead of setting them aside'),
    ...TARGET_OPTIONS,
    OFFLINE_OPTION,
  ],
  async run(invocation, names) {
    const { clean } = await import('../../satisfy/source-commands.js');
    const { buildDirectory: buildOnly = false, force = false, universalBinary: universal } = invocation.options;
    const { selected } = await invocation.plan(names);
    const [only, second] = new Set(selected.map(({ subject }) => subject.name));
    if (!force && second === undefined && selected[0]?.isDev) {
      throw new NeedyError('workspace', `${only} is in dev mode, so it is not cleaned`, {
        hint: '-f cleans it and discards your changes; -f -b keeps them',
      });
    }
    await forEachLibrary(invocation, selected, (library, run) =>
      library.isDev && !force
        ? Promise.resolve('in dev mode, so it is skipped')
        : clean(library, run, { buildOnly, force, universal }),
    );
  },
};
