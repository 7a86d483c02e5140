import { Command } from 'commander';
import { VERSION } from '../base/version.js';
import type { CommandSpec } from './command.js';
import { info, search } from './commands/browse.js';
import { cache } from './commands/cache.js';
import { cc } from './commands/cc.js';
import { clean } from './commands/clean.js';
import { complete, completion } from './commands/completion.js';
import { config } from './commands/config.js';
import { deployCommand } from './commands/deploy.js';
import { dev } from './commands/dev.js';
import { builddir, sourcedir } from './commands/directories.js';
import { doctor } from './commands/doctor.js';
import { add, removeCommand } from './commands/edit.js';
import { env, runCommand } from './commands/environment.js';
import { exec } from './commands/exec.js';
import { explain } from './commands/explain.js';
import { fetch } from './commands/fetch.js';
import { cflags, ldflags, pkgConfigPath } from './commands/flags.js';
import { generate } from './commands/generate.js';
import { graph } from './commands/graph.js';
import { help } from './commands/help.js';
import { importCommand } from './commands/import.js';
import { init } from './commands/init.js';
import { install } from './commands/install.js';
import { key } from './commands/key.js';
import { outdated } from './commands/outdated.js';
import { plan } from './commands/plan.js';
import { plugins } from './commands/plugins.js';
import { prebuild } from './commands/prebuild.js';
import { satisfy } from './commands/satisfy.js';
import { sbomCommand } from './commands/sbom.js';
import { scan } from './commands/scan.js';
import { launcher, server } from './commands/server.js';
import { status } from './commands/status.js';
import { update } from './commands/update.js';
import { verify } from './commands/verify.js';
import { Invocation, type Process } from './invocation.js';

const GROUPS: Record<string, CommandSpec[]> = {
  'Get libraries:': [satisfy, install, search, info, add, removeCommand, importCommand, update, outdated, fetch],
  'Use them:': [generate, runCommand, env, cflags, ldflags, pkgConfigPath, builddir, sourcedir, deployCommand],
  'Look into them:': [status, explain, graph, verify, scan, sbomCommand, key],
  'Work on them:': [dev, init, clean, exec],
  'Share builds:': [prebuild, plan, cache, cc, launcher, server],
  'Set up:': [config, plugins, doctor, completion, complete, help],
};

/** Builds the command-line parser, with all of Needy's commands. */
export function createProgram(own: Process): Command {
  const program = withSharedOptions(new Command('needy'))
    .description('Gets the C and C++ libraries that needs.yaml lists: from a cache, or by building them once.')
    .version(VERSION, '--version', 'print the version')
    .helpOption('-h, --help', 'show help')
    .helpCommand(false)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', '\nBegin with "needy add fmt", then "needy satisfy". Each command has its own --help.')
    .showHelpAfterError('  hint: --help lists what it takes')
    .enablePositionalOptions()
    .exitOverride();
  for (const [heading, specs] of Object.entries(GROUPS)) {
    for (const spec of specs) addCommand(program, spec, own).helpGroup(heading);
  }
  return program;
}

/**
 * Rewrites `-D a=1 b=2` as `-D a=1 -D b=2`, because the original Needy lets one -D take several definitions. A
 * library's name has no "=", so it is never taken for a definition.
 */
export function spreadDefines(args: string[]): string[] {
  let isDefining = false;
  return args.flatMap((argument, index) => {
    const isValue = ['-D', '--define'].includes(args[index - 1] ?? '');
    const isFurther =
      isDefining &&
      /^\w+=/.test(argument) &&
      !args.slice(0, index).some((earlier) => ['exec', 'run', 'cc', '--'].includes(earlier));
    isDefining = isValue || isFurther;
    return isFurther && !isValue ? ['-D', argument] : argument;
  });
}

function withSharedOptions(command: Command): Command {
  return command
    .option('-C <folder>', 'run as if started in this folder')
    .option('-v, --verbose', 'show build output, and the reasons for each decision')
    .option('-q, --quiet', 'show only warnings and errors');
}

function addCommand(parent: Command, spec: CommandSpec, own: Process): Command {
  const command = parent.command(spec.usage, { hidden: spec.hidden }).description(spec.summary);
  spec.options?.forEach((option) => command.addOption(option));
  withSharedOptions(command).passThroughOptions(spec.passThrough ?? false);
  if (spec.help) command.addHelpText('after', `\n${spec.help}`);
  spec.commands?.forEach((inner) => addCommand(command, inner, own));
  if (!spec.run) return command;
  return command.action(async () => {
    const { recorder } = own;
    if (!spec.replayable) recorder.onEffect();
    const invocation = new Invocation<never>(command, own);
    // A run becomes a shortcut only if all its events say "up to date". Any other event reports work, or gives a
    // warning whose cause may not show in the files that were read.
    invocation.listeners.push(
      (event) => (event.type === 'finished' && event.result.outcome === 'up-to-date') || recorder.onEffect(),
    );
    try {
      await spec.run!(invocation, command.args);
      if (!process.exitCode && !command.getOptionValue('publish')) recorder.save(own.id);
    } finally {
      invocation.reporter.close();
    }
  });
}
