import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { Generation } from '../../generators/generation.js';
import { GENERATORS } from '../../generators/generators.js';
import { isFile, statOf, writeAtomically } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { type CommandSpec, JSON_OPTION, option, TARGET_OPTIONS } from '../command.js';

export const generate: CommandSpec<{ satisfyArgs?: string; output?: string; fromCmake?: string }> = {
  usage: 'generate <generators...>',
  summary: `write a file for a build system: ${Object.keys(GENERATORS).join(', ')}`,
  help: `"needy generate cmake" also writes needy.cmake beside the needs file. Commit that file, and configure with:
  cmake -B build -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake`,
  options: [
    option('-o, --output <file>', 'write it here, not in the workspace'),
    option('--satisfy-args <arguments>', 'further arguments for a "needy satisfy" that the file runs'),
    option('--from-cmake <folder>', 'for needy.cmake').hideHelp(),
    ...TARGET_OPTIONS,
    JSON_OPTION,
  ],
  async run(invocation, names) {
    const { fromCmake } = invocation.options;
    if (fromCmake) {
      const { writeScripts } = await import('../../generators/cmake/write-scripts.js');
      return writeScripts(fromCmake, await invocation.openCheckout());
    }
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
    if (output === undefined && names.includes('cmake')) files.push(...(await writeCommittedCopy(generation)));
    invocation.answer({ files }, '');
  },
};

/** Git ignores the workspace, so a second needy.cmake goes beside the needs file, unless another file has that name. */
async function writeCommittedCopy(generation: Omit<Generation, 'file'>): Promise<string[]> {
  const { CMAKE_HEADING, cmakeInclude } = await import('../../generators/cmake.js');
  const { layout, context } = generation.checkout;
  const file = path.join(layout.root, 'needy.cmake');
  if (statOf(file) && !(isFile(file) && fs.readFileSync(file, 'utf8').startsWith(CMAKE_HEADING))) {
    context.emit({ type: 'notice', message: `left ${file} as it is; "--output needy.cmake" replaces it` });
    return [];
  }
  writeAtomically(file, await cmakeInclude({ ...generation, file }));
  context.emit({
    type: 'notice',
    message: `wrote ${file}; commit it, and give CMake -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake`,
  });
  const { warnOfIgnoredFiles } = await import('../warn-of-ignored-files.js');
  await warnOfIgnoredFiles([file, layout.lockFile], generation.checkout);
  return [file];
}
