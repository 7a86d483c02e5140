import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { committedHeading, type Generation } from '../../generators/generation.js';
import { fileNameOf, GENERATORS } from '../../generators/generators.js';
import { isFile, statOf, writeAtomically } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { type CommandSpec, JSON_OPTION, option, TARGET_OPTIONS } from '../command.js';

export const generate: CommandSpec<{ satisfyArgs?: string; output?: string; fromCmake?: string }> = {
  usage: 'generate <generators...>',
  summary: `write a file for a build system: ${Object.keys(GENERATORS).join(', ')}`,
  help: `"needy generate cmake" also writes needy.cmake beside the needs file. Commit that file, and configure with:
  cmake -B build -DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=needy.cmake

"needy generate cmake-toolchain" writes needy-toolchain.cmake there, for the needs file's toolchain and tools:
  cmake -B build -DCMAKE_TOOLCHAIN_FILE=needy-toolchain.cmake`,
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
    const forCMake = names.find((name) => GENERATORS[name]!.variable);
    if (invocation.options.profile && forCMake)
      throw new NeedyError('usage', `${GENERATORS[forCMake]!.file} serves every profile, so it takes no --profile`, {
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
    for (const generator of names.map((each) => GENERATORS[each]!)) {
      const { generate } = generator;
      const file =
        output === undefined
          ? path.join(checkout.layout.root, 'needs', fileNameOf(generator, generation.target))
          : path.resolve(fs.realpathSync(invocation.context.directory), output);
      const text = await generate({ ...generation, file });
      if (output === undefined) workspace.create();
      writeAtomically(file, text);
      files.push(file);
      invocation.context.emit({ type: 'notice', message: `wrote ${file}` });
    }
    for (const name of new Set(names))
      if (output === undefined && GENERATORS[name]!.variable)
        files.push(...(await writeCommittedCopy(name, generation)));
    invocation.answer({ files }, '');
  },
};

/** Git ignores the workspace, so a second copy of a file for CMake goes beside the needs file, unless another file has that name. */
async function writeCommittedCopy(generatorName: string, generation: Omit<Generation, 'file'>): Promise<string[]> {
  const generator = GENERATORS[generatorName]!;
  const name = fileNameOf(generator, generation.target);
  const { layout, context } = generation.checkout;
  const file = path.join(layout.root, name);
  if (statOf(file) && !(isFile(file) && fs.readFileSync(file, 'utf8').startsWith(committedHeading(generatorName)))) {
    context.emit({ type: 'notice', message: `left ${file} as it is; "--output ${name}" replaces it` });
    return [];
  }
  writeAtomically(file, await generator.generate({ ...generation, file }));
  context.emit({
    type: 'notice',
    message: `wrote ${file}; commit it, and give CMake -D${generator.variable}=${name}`,
  });
  const { warnOfIgnoredFiles } = await import('../warn-of-ignored-files.js');
  await warnOfIgnoredFiles([file, layout.lockFile], generation.checkout);
  return [file];
}
