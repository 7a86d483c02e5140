import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { isDirectory } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { workingSource } from '../../needs/dev-mode.js';
import { findLibrary } from '../../plan/select-libraries.js';
import { type CommandSpec, JSON_OPTION, OFFLINE_OPTION, option, TARGET_OPTIONS } from '../command.js';
import { forEachLibrary } from '../for-each-library.js';
import { formatTable } from '../format-table.js';

const enable: CommandSpec<{ path?: string }> = {
  usage: 'enable <library>',
  summary: 'stop cleaning its source, and build it at every satisfy',
  options: [option('--path <folder>', 'build from this checkout of your own'), ...TARGET_OPTIONS, OFFLINE_OPTION],
  async run(invocation, [name = '']) {
    const { withRun } = await import('../../satisfy/run.js');
    const { fetchIfNeeded, setDevMode } = await import('../../satisfy/source-commands.js');
    const { context, options } = invocation;
    const checkout = await invocation.openCheckout();
    findLibrary(await checkout.needs(await invocation.target()), name);
    const given = options.path === undefined ? undefined : path.resolve(context.directory, options.path);
    if (given !== undefined && !isDirectory(given)) throw new NeedyError('usage', `--path names no folder: ${given}`);

    const before = checkout.devModes.get(name);
    const mode = { enabled: true, path: given ? fs.realpathSync(given) : before?.enabled ? before.path : undefined };
    await withRun(checkout, {}, async (run) => {
      if (!mode.path) await fetchIfNeeded(await invocation.planOne(name), run);
      await setDevMode(name, mode, run);
    });
    context.emit({
      type: 'notice',
      message: `${name} is in dev mode. Its source is ${workingSource(checkout.layout, name, mode)}`,
    });
  },
};

const disable: CommandSpec<object> = {
  usage: 'disable <library>',
  summary: 'go back to the declared source',
  options: TARGET_OPTIONS,
  async run(invocation, [name = '']) {
    const { withRun } = await import('../../satisfy/run.js');
    const { setDevMode } = await import('../../satisfy/source-commands.js');
    const checkout = await invocation.openCheckout();
    const before = checkout.devModes.get(name);
    if (before?.enabled) await withRun(checkout, {}, (run) => setDevMode(name, { enabled: false }, run));
    else findLibrary(await checkout.needs(await invocation.target()), name);
    const fate =
      before?.enabled && !before.path
        ? ` Your changes stay in ${workingSource(checkout.layout, name, undefined)} until a build sets them aside.`
        : '';
    invocation.context.emit({ type: 'notice', message: `${name} is not in dev mode.${fate}` });
  },
};

const status: CommandSpec<object> = {
  usage: 'status [library]',
  summary: 'list the libraries in dev mode; exit 0 only if it, or any, is',
  options: [JSON_OPTION],
  async run(invocation, [wanted]) {
    const { layout, devModes } = await invocation.openCheckout();
    const libraries = [...devModes]
      .filter(([name, { enabled }]) => enabled && (wanted ?? name) === name)
      .map(([name, mode]) => ({ name, source: workingSource(layout, name, mode) }));
    // With -q nothing is printed, because scripts use only the exit status and their own output must stay clean.
    invocation.answer(
      { libraries },
      invocation.options.quiet ? '' : formatTable(libraries.map(({ name, source }) => [name, source])),
    );
    if (libraries.length > 0) return;
    invocation.context.emit({
      type: 'notice',
      message: wanted ? `${wanted} is not in dev mode.` : 'No library is in dev mode.',
    });
    invocation.fail();
  },
};

const sync: CommandSpec<object> = {
  usage: 'sync [libraries...]',
  summary: 'move git sources to their declared commits, keeping your changes',
  options: [...TARGET_OPTIONS, OFFLINE_OPTION],
  async run(invocation, names) {
    const { synchronize } = await import('../../satisfy/source-commands.js');
    const { selected } = await invocation.plan(names);
    const ordinary = selected.find(({ isDev }) => !isDev)?.subject.name;
    if (names.length > 0 && ordinary)
      throw new NeedyError('workspace', `${ordinary} is not in dev mode`, {
        hint: `run "needy dev enable ${ordinary}" first`,
      });
    const libraries = selected.filter(
      ({ isDev, definition }) => isDev && (names.length > 0 || definition.source.kind === 'repository'),
    );
    if (libraries.length === 0)
      invocation.context.emit({ type: 'notice', message: 'No library with a git source is in dev mode.' });
    await forEachLibrary(invocation, libraries, synchronize);
  },
};

const render: CommandSpec<object> = {
  usage: 'render',
  summary: 'print the needs file after templating',
  options: TARGET_OPTIONS,
  async run(invocation) {
    invocation.answer({}, await (await invocation.openCheckout()).render(await invocation.target()));
  },
};

export const dev: CommandSpec = {
  usage: 'dev',
  summary: "work on a library's source",
  commands: [enable, disable, status, sync, render],
};
