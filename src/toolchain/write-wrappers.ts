import path from 'node:path';
import type { Environment } from '../base/context.js';
import { shellLine, shellWord } from '../base/shell.js';
import { emptyDirectory, isFile, namesIn, readStart, writeFile } from '../host/files.js';
import type { BuildChoices } from '../needs/profile.js';
import type { CompilerIdentity } from './compiler-identity.js';
import { type Language, LANGUAGES } from './languages.js';
import { linkWithRunPaths } from './link-with-run-paths.js';
import { NO_LINK } from './no-link.js';
import { compilerScripts, toolScripts, withoutMachineFolders } from './pinned/toolchain-scripts.js';
import { zigLines } from './pinned/zig-lines.js';
import { hasDebugInformation, profileScript } from './profile-flags.js';
import { COPY_REPORT, readLogScript } from './read-log.js';
import type { Target } from './targets.js';
import { describeAbsence, type Toolchain } from './toolchain.js';

/** What `writeWrappers` needs to know about one build. */
export interface WrapperPlan {
  directory: string;
  target: Target;
  toolchain: Toolchain;
  /** Pairs of a real folder and the name that debug information and `__FILE__` show for it. A later pair wins. */
  prefixMaps: [from: string, to: string][];
  /** Dependencies' folders of shared libraries. */
  runPaths: string[];
  /** The library's build directory. */
  prefix: string;
  /** Folders of programs that were built for the target. Only the scripts in them can run on this machine. */
  scriptFolders: string[];
  /** The build's environment without the wrappers. */
  environment: Environment;
  self: readonly string[] | undefined;
  /** The command put in front of each compile, except configure probes: needy-cc or the user's launcher. */
  launcher: readonly string[];
  /** The folder in which each compile notes the headers that it read. If undefined, nothing is noted. */
  readLog: string | undefined;
  choices: BuildChoices;
}

/** This variable is 1 while a library is being configured. */
export const CONFIGURING_VARIABLE = 'NEEDY_CONFIGURING';

/**
 * Parts of file names that mark a configure script's test compile, or probe. Probes are neither cached nor logged,
 * because they are small, often meant to fail, and never compiled again.
 */
export const PROBE_NAMES = ['conftest', 'CMakeTmp', 'CMakeScratch', 'cmTC_', 'CompilerId', 'meson-private'];

/**
 * A subfolder of the wrappers' folder, written only for a cross build. It has the target's tools under plain names such
 * as `gcc` and `ar`, for Makefiles that hard-code those names.
 */
export const DISGUISES = 'as-host';

/** A subfolder of the wrappers' folder, with the scripts of the toolchain that is pinned for this machine. */
export const FOR_HOST = 'for-host';

/**
 * Writes the wrapper scripts that `$CC` and `$CXX` name, and returns their names. The scripts are named after the real
 * compilers, so that a name recorded in an installed file still works outside the build. Scripts called `cc`, `gcc`,
 * `c++` and `g++` run the same compilers, so that a Makefile that ignores `$CC` still uses the compiler in the key.
 */
export function writeWrappers(plan: WrapperPlan): Record<Language, string> {
  const { target, toolchain, self } = plan;
  emptyDirectory(plan.directory);
  if (process.platform === 'win32' || toolchain.kit.isMsvc) {
    if (self) writeFile(path.join(plan.directory, 'needy.cmd'), `@${self.map((word) => `"${word}"`).join(' ')} %*\r\n`);
    return { c: toolchain.compilers.c.program, cxx: toolchain.compilers.cxx.program };
  }

  const write = (name: string, lines: string[]): void =>
    writeFile(path.join(plan.directory, name), ['#!/bin/sh', ...lines, ''].join('\n'), 0o755);
  const lead = (name: string, command: readonly string[]): void => write(name, [`exec ${shellLine(command)} "$@"`]);
  for (const file of plan.scriptFolders
    .toReversed()
    .flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)))) {
    if (isFile(file) && readStart(file, 2).toString() === '#!') lead(path.basename(file), [file]);
  }
  if (self) lead('needy', self);
  const { installed, installedForHost } = toolchain.kit;
  const writeAll = (folder: string, scripts: Record<string, string>): void => {
    for (const [name, text] of Object.entries(scripts)) writeFile(path.join(plan.directory, folder, name), text, 0o755);
  };
  if (installed) writeAll(target.isCross ? DISGUISES : '', toolScripts(installed));
  if (installedForHost) writeAll(FOR_HOST, { ...toolScripts(installedForHost), ...compilerScripts(installedForHost) });
  for (const variable of target.isCross ? ['AR', 'RANLIB', 'STRIP'] : []) {
    const tool = toolchain.kit.environment?.[variable];
    if (tool && path.isAbsolute(tool)) lead(`${DISGUISES}/${variable.toLowerCase()}`, [tool]);
  }

  const [c, cxx] = (['c', 'cxx'] as const).map((language) => {
    const [plain, gnu, clang] = LANGUAGES[language].names;
    const { family } = toolchain.identity[language];
    const usual = family === 'gcc' ? gnu : family.endsWith('clang') ? clang : plain;
    const crossName =
      family === 'emscripten' ? LANGUAGES[language].emscripten : `${toolchain.kit.triple ?? target.platform}-${usual}`;
    const own = target.isCross ? crossName : usual;
    for (const name of [own, ...[plain, gnu].map((other) => (target.isCross ? `${DISGUISES}/${other}` : other))])
      write(name, wrapperScript(language, plan));
    return own;
  });
  return { c: c!, cxx: cxx! };
}

function wrapperScript(language: Language, plan: WrapperPlan): string[] {
  const { launchers, program, args, targetFlags } = plan.toolchain.compilers[language];
  const identity = plan.toolchain.identity[language];
  if (identity.family === 'missing' || identity.family === 'none')
    return [`echo ${shellWord(`needy: ${describeAbsence(plan.toolchain, language)}`)} >&2`, 'exit 127'];
  const bare = shellLine([program, ...args, ...targetFlags, ...prefixMapFlags(identity, plan.prefixMaps)]);
  const command = `${shellLine(launchers)} ${bare}`.trimStart();
  const ofProfile = profileScript(language, plan.choices);
  const linking = `${command} "$@" ${shellLine(plan.toolchain.kit.linkFlags?.[language] ?? [])}`;
  return [
    // The compiler may itself be a script or a ccache link that looks for "gcc" on PATH. It must not find this wrapper,
    // so PATH is set to its value without the wrappers' folder.
    `PATH=${shellWord(plan.environment.PATH ?? '')}`,
    ...zigLines([program, ...args, ...targetFlags]),
    `[ "$*" = -v ] && exec ${shellLine([program, ...args, ...targetFlags])} -v`,
    ...(plan.toolchain.kit.reachesSystem ? withoutMachineFolders() : []),
    ...ofProfile.always,
    ...compilationFolderLines(identity, plan),
    'needy_copy=',
    `run() { [ -n "$needy_copy" ] || exec "$@"; "$@" || exit; ${COPY_REPORT}; exit 0; }`,
    `case "$${CONFIGURING_VARIABLE} $* " in 1*|${PROBE_NAMES.map((name) => `*${name}*`).join('|')}) ;; *)`,
    ...(plan.readLog && identity.version ? readLogScript(plan.readLog, identity) : []),
    ...(plan.launcher.length > 0
      ? [`case " $* " in *" -c "*) run ${shellLine(plan.launcher)} ${bare} "$@" ;; esac`]
      : []),
    'esac',
    `for argument; do case $argument in ${NO_LINK}) run ${command} "$@" ;; esac; done`,
    ...ofProfile.linking,
    `for argument; do case $argument in -static|-static-pie) run ${linking} ;; esac; done`,
    ...(identity.version ? linkWithRunPaths(`run ${linking}`, plan) : [`run ${linking}`]),
  ];
}

/**
 * The paths in debug information start at the project's root. Clang's are joined to the folder of the compile, so a
 * compile in the work folder, where CMake and Meson build, must record the root instead.
 */
function compilationFolderLines({ family, version }: CompilerIdentity, plan: WrapperPlan): string[] {
  const hasFlag = family.endsWith('clang') && parseInt(version ?? '') >= 12;
  if (!hasFlag || plan.prefixMaps.length === 0 || !hasDebugInformation(plan.choices)) return [];
  return [`case $PWD in ${shellWord(path.dirname(plan.directory))}/*) set -- -fdebug-compilation-dir=. "$@" ;; esac`];
}

function prefixMapFlags({ family, version }: CompilerIdentity, maps: WrapperPlan['prefixMaps']): string[] {
  if (version === undefined) return [];
  const mapsMacros = parseInt(version) >= ({ gcc: 8, clang: 10, emscripten: 2 }[family] ?? 12);
  // Both flags are given, because before GCC 13 only -fdebug-prefix-map reaches the assembler.
  const kinds = mapsMacros ? ['file', 'debug'] : ['debug'];
  return kinds.flatMap((kind) => maps.map(([from, to]) => `-f${kind}-prefix-map=${from}=${to}`));
}
