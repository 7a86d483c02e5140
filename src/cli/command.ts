import { InvalidArgumentError, Option } from 'commander';
import type { Invocation } from './invocation.js';

/** A command, or with `commands` a group of them. */
export interface CommandSpec<Options = never> {
  /** The command's name and arguments, such as `key <library>`. */
  usage: string;
  summary: string;
  /** Further text for the help, shown below the options. */
  help?: string;
  options?: Option[];
  /** If true, options after the command's arguments are passed on to the program that the command runs. */
  passThrough?: boolean;
  /**
   * If true, a run that changes nothing and starts no program is recorded as a shortcut. The output of such a run
   * depends only on what it read, so it can be replayed.
   */
  replayable?: boolean;
  /** Left out of the help. */
  hidden?: boolean;
  commands?: CommandSpec[];
  /** Runs the command. It should import its modules in here, so that each command loads only what it needs. */
  run?(invocation: Invocation<Options>, args: string[]): Promise<void> | void;
}

export function option(flags: string, description: string): Option {
  return new Option(flags, description);
}

/** Makes an option that may be given several times, and whose value is the list of all that were given. */
export function repeatable(flags: string, description: string): Option {
  return option(flags, description).argParser((value: string, earlier: string[] = []) => [...earlier, value]);
}

export const JSON_OPTION = option('--json', 'print JSON');
export const FROZEN_OPTION = option('--frozen', 'fail if needs.lock would change (for CI)');
export const OFFLINE_OPTION = option('--offline', 'use no network');

function matching(flags: string, description: string, pattern: RegExp, example: string): Option {
  return parsed(flags, description, (text) => pattern.exec(text)?.[0], example);
}

/** Makes an option whose value goes through `parse`. If that returns undefined, the error suggests `example`. */
export function parsed<T>(
  flags: string,
  description: string,
  parse: (text: string) => T | undefined,
  example: string,
): Option {
  return option(flags, description).argParser((text) => {
    const value = parse(text);
    if (value === undefined) throw new InvalidArgumentError(`Give ${example}.`);
    return value;
  });
}

/** The options that choose targets, adjust their toolchains and set template variables. */
export const TARGET_OPTIONS = [
  repeatable('-t, --target <target>', 'such as linux:aarch64 or android:arm64; may be repeated (default: host)'),
  option('-u, --universal-binary <name>', 'the targets of this universal binary').conflicts('target'),
  repeatable('--profile <name>', 'such as debug; may be repeated (default: NEEDY_PROFILE, or release)'),
  repeatable('-D, --define <name[=value]>', "set a variable of the needs file's template"),
  matching('--android-api-level <level>', 'by default 21', /^\d+$/, 'a number such as 24'),
  option('--android-toolchain <folder>', "by default the NDK's"),
  option('--android-runtime <runtime>', 'by default c++_static').choices(['c++_static', 'c++_shared']),
  ...Object.entries({ osx: '11.0', ios: '13.0', tvos: '13.0' }).map(([system, version]) =>
    matching(
      `--minimum-${system}-version <version>`,
      `by default ${version}`,
      /^\d+(\.\d+){0,2}$/,
      `a version such as ${version}`,
    ),
  ),
].map((each) => each.helpGroup('Target options:'));
