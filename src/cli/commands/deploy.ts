import path from 'node:path';
import type { Installation } from '../../generators/deploy/installations.js';
import { type CommandSpec, JSON_OPTION, OFFLINE_OPTION, option, repeatable, TARGET_OPTIONS } from '../command.js';
import { installedLibraries } from '../installed-libraries.js';
import type { Invocation } from '../invocation.js';

interface Options {
  fromCmake?: string;
  installation?: string[];
}

export const deployCommand: CommandSpec<Options> = {
  usage: 'deploy <folder> [programs...]',
  summary: 'gather programs, their shared libraries and the licences into a folder to ship',
  help: `Examples:
  needy deploy dist app             the program in dist/bin, and what it loads in dist/lib
  needy deploy dist app plugin.so   also a plugin that the program opens while it runs
  needy deploy dist protoc          a program that a library installed
  needy deploy dist                 the shared libraries of every library

Licences are read from the sources, which are fetched if they are not there.`,
  options: [
    ...TARGET_OPTIONS,
    OFFLINE_OPTION,
    option('--from-cmake <folder>', 'for needy_deploy').hideHelp(),
    repeatable('--installation <name:hash:folder>', 'for needy_deploy').hideHelp(),
    JSON_OPTION,
  ],
  async run(invocation, [folder, ...programs]) {
    const { deploy } = await import('../../generators/deploy/deploy.js');
    const { DeployedFolder } = await import('../../generators/deploy/deployed-folder.js');
    const { Installations } = await import('../../generators/deploy/installations.js');
    const { openProgramToolchain } = await import('../../generators/toolchain/open-program-toolchain.js');
    const { fromCmake } = invocation.options;
    if (fromCmake) await (await import('../from-cmake.js')).adoptCMakeChoices(invocation, fromCmake);
    const checkout = await invocation.openCheckout();
    const asked = await installationsAskedFor(invocation);
    // A program may load a test-only library after all, and then needs its licence.
    const names = fromCmake ? asked.map(({ name }) => name) : [];
    const targets = await invocation.targets();
    const report = await deploy(programs, {
      checkout,
      folder: new DeployedFolder(path.resolve(invocation.context.directory, folder!), checkout.layout.workspace),
      targets,
      toolchain: await openProgramToolchain(checkout, targets[0]!, { ifInstalled: true }),
      toolchainNames: Object.values((await checkout.needs(targets[0])).toolchains).flatMap(({ from }) => from ?? []),
      libraries: (await invocation.plan(names, { readOnly: true })).libraries,
      installations: new Installations(asked),
      // Installing with CMake replaces whatever is there, such as the copy that install(TARGETS) has just made.
      mayReplace: fromCmake !== undefined,
    });
    invocation.answer(
      report,
      report.files.map((file) => file.path),
    );
  },
};

/** CMake names the installations that it configured the build with. Otherwise the target options choose them. */
async function installationsAskedFor(invocation: Invocation<Options>): Promise<Installation[]> {
  const named = invocation.options.installation?.map((text) => {
    const [name, hash, ...prefix] = text.split(':');
    return { name: name!, hash, prefix: path.resolve(prefix.join(':')) };
  });
  if (named) return named;
  return [...(await installedLibraries(invocation, [], { isForProgram: true }))].map(([prefix, { subject }]) => ({
    name: subject.name,
    prefix,
  }));
}
