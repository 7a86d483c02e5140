import { shellLine } from '../../base/shell.js';
import { BINARY_TOOLS } from '../kits/kit.js';
import { type Language, LANGUAGES } from '../languages.js';
import { NO_LINK } from '../no-link.js';
import type { InstalledToolchain } from './installed-toolchain.js';
import { machineFolders } from './machine-folders.js';
import { zigLines } from './zig-lines.js';

/** Zig ignores LIBRARY_PATH when it is given a target, and so does any cross compiler. */
const LIBRARY_PATH_AS_FLAGS =
  'needy_rest=$LIBRARY_PATH:; while [ -n "$needy_rest" ]; do needy_next=${needy_rest%%:*}; needy_rest=${needy_rest#*:}; [ -d "$needy_next" ] && set -- "$@" "-L$needy_next"; done';

/** Returns AR, RANLIB and the like with the names of their scripts, for the tools that the toolchain has. */
export function toolVariables({ tools }: InstalledToolchain): [variable: string, name: string][] {
  return Object.entries(BINARY_TOOLS).filter(([, name]) => name in tools);
}

/** Returns the text of a script for each of a toolchain's binary tools, by the tool's plain name. */
export function toolScripts({ tools }: InstalledToolchain): Record<string, string> {
  return Object.fromEntries(
    Object.entries(tools).map(([name, command]) => [name, `#!/bin/sh\nexec ${shellLine(command)} "$@"\n`]),
  );
}

/**
 * Returns scripts called `cc`, `gcc`, `c++` and `g++` that run a toolchain's compilers with its flags. What they link
 * finds the toolchain's runtimes by a run path. With `reachesSystem`, they also find this machine's libraries.
 */
export function compilerScripts(toolchain: InstalledToolchain, reachesSystem = false): Record<string, string> {
  const system = reachesSystem ? toolchain.systemFlags : { compile: [], link: [] };
  const runPaths = toolchain.runtimeFolders.flatMap((folder) => ['-Xlinker', '-rpath', '-Xlinker', folder]);
  const scriptOf = (language: Language): string => {
    const compiling = `${shellLine([...toolchain.commands[language], ...system.compile])} "$@"`;
    const linking = `${compiling} ${shellLine([...toolchain.linkFlags[language], ...system.link])}`;
    return [
      '#!/bin/sh',
      ...zigLines(toolchain.commands[language]),
      ...(system.compile.length > 0 ? withoutMachineFolders() : []),
      `case $* in ''|-v) exec ${compiling} ;; esac`,
      `for argument; do case $argument in ${NO_LINK}) exec ${compiling} ;; esac; done`,
      LIBRARY_PATH_AS_FLAGS,
      `for argument; do case $argument in -static|-static-pie) exec ${linking} ;; esac; done`,
      `exec ${linking} ${shellLine(runPaths)}\n`,
    ].join('\n');
  };
  return Object.fromEntries(
    (['c', 'cxx'] as const).flatMap((language) =>
      LANGUAGES[language].names.slice(0, 2).map((name) => [name, scriptOf(language)]),
    ),
  );
}

/**
 * Returns lines of shell that drop arguments such as `-isystem /usr/include`. CMake adds those for a library of the
 * machine, and they would put the headers of the machine's C library before the toolchain's.
 */
export function withoutMachineFolders(): string[] {
  const patterns = machineFolders().headers.flatMap((folder) => [`-I${folder}`, `-isystem${folder}`]);
  return `case $* in */include*) needy_flag=
  for argument; do
    shift
    case $needy_flag$argument in
      -I|-isystem) needy_flag=$argument; continue ;;
      ${patterns.join('|') || "''"}) ;;
      *) set -- "$@" $needy_flag "$argument" ;;
    esac
    needy_flag=
  done
esac`.split('\n');
}
