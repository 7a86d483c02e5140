import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { GENERATORS } from '../../generators/generators.js';
import { writeAtomically } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { type CommandSpec, JSON_OPTION, option, TARGET_OPTIONS } from '../command.js';

export const generate: CommandSpec<{ satisfyArgs?: string; output?: string }> = {
  usage: 'generate <generators...>',
  summary: `write a file for a build system: ${Object.keys(GENERATORS).join(', ')}`,
  options: [
    option('-o, --output <file>', 'write it here, not in the workspace'),
    option('--satisfy-args <arguments>', 'further arguments for a "needy satisfy" that the file runs'),
    ...TARGET_OPTIONS,
    JSON_OPTION,
  ],
  async run(invocation, names) {
    const { Workspace } = await import('../../workspace/workspace.js');
    const unknown = names.find((name) => !Object.hasOwn(GENERATORS, name));
    if (unknown !== undefined)
      throw new NeedyError('usage', `there is no generator "${unknown}"`, {
        hint: suggest(unknown, Object.keys(GENERATORS)),
      });
    const { output } = invocation.options;
    if (output !== undefined && names.length > 1) throw new NeedyError('usage', '--output takes one generator');
    if (invocation.options.profile && names.includes('cmake'))
      throw new NeedyError('usage', 'needy.cmake serves every profile, so it takes no --profile', {
        hint: `give CMake -DNEEDY_PROFILE=${invocation.options.profile[0]} instead`,
      });
    const checkout = await invocation.openCheckout();
    const generation = {
      checkout,
      target: (await invocation.targets())[0]!,
      satisfyArgs: invocation.options.satisfyArgs ?? '',
    };
    const workspace = new Workspace(checkout);

    const files: string[] = [];
    for (const { file: name, generate } of names.map((each) => GENERATORS[each]!)) {
      const file =
        output === undefined
          ? path.join(checkout.layout.root, 'needs', name)
          : path.resolve(fs.realpathSync(invocation.context.directory), output);
      const text = await generate({ ...generation, file });
      if (output === undefined) workspace.create();
      writeAtomically(file, text);
      files.push(file);
      invocation.context.emit({ type: 'notice', message: `wrote ${file}` });
    }
    invocation.answer({ files }, '');
  },
};
