import { NeedyError } from '../../base/errors.js';
import { type CommandSpec, JSON_OPTION, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { forEachLibrary } from '../for-each-library.js';
import type { Invocation } from '../invocation.js';

export const clean: CommandSpec<{ buildDirectory?: boolean; force?: boolean; unused?: boolean }> = {
  usage: 'clean [libraries...]',
  summary: 'empty build directories, and reset sources',
  options: [
    option('-b, --build-directory', 'leave the sources as they are'),
    option('-f, --force', 'also clean libraries in dev mode, and discard edits instead of setting them aside'),
    option('--unused', 'instead, remove the installations that no profile or CMake build folder uses').conflicts([
      'buildDirectory',
      'force',
    ]),
    ...TARGET_OPTIONS,
    OFFLINE_OPTION,
    JSON_OPTION,
  ],
  async run(invocation, names) {
    if (invocation.options.unused) return cleanUnused(invocation, names);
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

async function cleanUnused(invocation: Invocation, names: string[]): Promise<void> {
  if (names.length > 0) throw new NeedyError('usage', '--unused takes no libraries');
  const { withRun } = await import('../../satisfy/run.js');
  const { removeUnused } = await import('../../workspace/remove-unused.js');
  const removed = await withRun(await invocation.openCheckout(), {}, removeUnused);
  for (const folder of removed) invocation.context.emit({ type: 'notice', message: `removed ${folder}` });
  if (removed.length === 0) invocation.context.emit({ type: 'notice', message: 'Every installation is in use.' });
  invocation.answer({ removed }, '');
}
