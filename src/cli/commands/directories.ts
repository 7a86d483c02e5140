import { workingSource } from '../../needs/dev-mode.js';
import { buildDirectory, universalDirectory } from '../../needs/layout.js';
import { findLibrary } from '../../plan/select-libraries.js';
import { type CommandSpec, JSON_OPTION, TARGET_OPTIONS } from '../command.js';

export const builddir: CommandSpec<object> = {
  usage: 'builddir <library>',
  replayable: true,
  summary: 'print the folder that a library is installed in',
  options: [...TARGET_OPTIONS, JSON_OPTION],
  async run(invocation, [wanted]) {
    const [checkout, universal] = [await invocation.openCheckout(), await invocation.universal()];
    const target = universal?.targets[0] ?? (await invocation.target());
    const { name, suffix } = findLibrary(await checkout.needs(target), wanted!);
    const path = universal
      ? universalDirectory(checkout.layout, name, universal.name, target)
      : buildDirectory(checkout.layout, name, target, suffix);
    invocation.answerBare({ path }, path);
  },
};

export const sourcedir: CommandSpec<object> = {
  usage: 'sourcedir <library>',
  replayable: true,
  summary: "print the folder of a library's source",
  options: [...TARGET_OPTIONS, JSON_OPTION],
  async run(invocation, [wanted]) {
    const checkout = await invocation.openCheckout();
    const { name } = findLibrary(await checkout.needs((await invocation.targets())[0]), wanted!);
    const path = workingSource(checkout.layout, name, checkout.devModes.get(name));
    invocation.answerBare({ path }, path);
  },
};
