import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { CommandSpec } from '../command.js';

export const help: CommandSpec<object> = {
  usage: 'help [command...]',
  summary: 'show the commands, or what one of them takes',
  run(invocation, names) {
    let command = invocation.command.parent!;
    for (const [index, name] of names.entries()) {
      const inner = command.commands.find((each) => each.name() === name);
      if (!inner) {
        const known = command.createHelp().visibleCommands(command);
        const group = ['needy help', ...names.slice(0, index)].join(' ');
        const hint = suggest(
          name,
          known.map((each) => each.name()),
        );
        throw new NeedyError('usage', `there is no command "${names.slice(0, index + 1).join(' ')}"`, {
          hint: known.length > 0 ? hint : `run "${group}"`,
        });
      }
      command = inner;
    }
    command.outputHelp();
  },
};
