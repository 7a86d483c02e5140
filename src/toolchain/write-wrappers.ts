import path from 'node:path';
import type { Environment } from '../base/context.js';
import { shellLine, shellWord } from '../base/shell.js';
import { emptyDirectory, isFile, namesIn, readStart, writeFile } from '../host/files.js';
import type { CompilerIdentity } from './compiler-identity.js';
import { type Language, LANGUAGES } from './languages.js';
import { COPY_REPORT, readLogScript } from './read-log.js';
import type { Target } from './targets.js';
import { describeAbsence, type Toolchain } from './toolchain.js';

export interface WrapperPlan {
  directory: string;
  target: Target;
  toolchain: Toolchain;
  /** Real folders, and what debug information and `__FILE__` show for each. A later one wins. */
  prefixMaps: [from: string, to: string][];
  /** Dependencies' folders of shared libraries. */
  runPaths: string[];
  /** Folders of programs for the target, of which only the scripts can run here. */
  scriptFolders: string[];
  /** The build's environment without the wrappers. */
  environment: Environment;
  self: readonly string[] | undefined;
  /** What runs a compile that is no configure probe: needy-cc, or a launcher. */
  launcher: readonly string[];
  /** The folder in which each compile notes the headers that it read. Undefined to note nothing. */
  readLog: string | undefined;
}

/** Is 1 while a library is being configured. */
export const CONFIGURING_VARIABLE = 'NEEDY_CONFIGURING';

/** What configure scripts compile is small, often meant to fail, and never compiled again. */
export const PROBE_NAMES = ['conftest', 'CMakeTmp', 'CMakeScratch', 'CompilerId', 'meson-private'];

/** Below the wrappers' folder, and for a cross build only: the target's tools under the host's names. */
export const DISGUISES = 'as-host';

/**
 * Lengthens a run path without changing its meaning, so that there is room for the relative form however short the
 * workspace's path. It also keeps Meson and CMake from taking the entry for their own and removing it.
 */
const ROOM = '/.'.repeat(32);

/** Arguments with which a compiler doesn't link. */
const NO_LINK = '-c|-E|-S|-M|-MM|-r|-V|-fsyntax-only|--version|--help|-dump*|-print*|--print*|*-header';

/**
 * Writes the scripts that `$CC` and `$CXX` name, and returns those names. They are called after the real compilers, so
 * that a name recorded in an installed file means something outside the build. `cc`, `gcc` and their C++ twins lead to
 * the same compiler, so that a Makefile that ignores `$CC` still uses the one in the key.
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
  if (identity.family === 'missing')
    return [`echo ${shellWord(`needy: ${describeAbsence(plan.toolchain, language)}`)} >&2`, 'exit 127'];
  const bare = shellLine([program, ...args, ...targetFlags, ...prefixMapFlags(identity, plan.prefixMaps)]);
  const command = `${shellLine(launchers)} ${bare}`.trimStart();
  const linking = `${command} "$@" ${shellLine(plan.toolchain.kit.linkFlags?.[language] ?? [])}`;
  return [
    // The compiler may itself be a script or a ccache link that looks for "gcc" on PATH, and must not find this one.
    `PATH=${shellWord(plan.environment.PATH ?? '')}`,
    `[ "$*" = -v ] && exec ${shellLine([program, ...args, ...targetFlags])} -v`,
    'needy_copy=',
    `run() { [ -n "$needy_copy" ] || exec "$@"; "$@" || exit; ${COPY_REPORT}; exit 0; }`,
    `case "$${CONFIGURING_VARIABLE} $* " in 1*|${PROBE_NAMES.map((name) => `*${name}*`).join('|')}) ;; *)`,
    ...(plan.readLog && identity.version ? readLogScript(plan.readLog, identity) : []),
    ...(plan.launcher.length > 0
      ? [`case " $* " in *" -c "*) run ${shellLine(plan.launcher)} ${bare} "$@" ;; esac`]
      : []),
    'esac',
    `for argument; do case $argument in ${NO_LINK}) run ${command} "$@" ;; esac; done`,
    `for argument; do case $argument in -static|-static-pie) run ${linking} ;; esac; done`,
    `run ${linking} ${shellLine(identity.version ? runPathFlags(plan) : [])}`,
  ];
}

function prefixMapFlags({ family, version }: CompilerIdentity, maps: WrapperPlan['prefixMaps']): string[] {
  if (version === undefined) return [];
  const mapsMacros = parseInt(version) >= ({ gcc: 8, clang: 10, emscripten: 2 }[family] ?? 12);
  // Before GCC 13, only the debug form reaches the assembler.
  const kinds = mapsMacros ? ['file', 'debug'] : ['debug'];
  return kinds.flatMap((kind) => maps.map(([from, to]) => `-f${kind}-prefix-map=${from}=${to}`));
}

function runPathFlags({ target, toolchain, runPaths }: WrapperPlan): string[] {
  const isElf = target.identifier === 'generic' || toolchain.kit.cmake?.system === 'Linux';
  const origin = target.platform === 'macos' ? '@loader_path' : isElf ? '$ORIGIN' : undefined;
  if (origin === undefined) return [];
  const entries = [
    `${origin}/../lib`,
    ...(isElf ? [`${origin}/../lib64`] : []),
    ...runPaths.map((folder) => folder + ROOM),
  ];
  const flags = entries.flatMap((entry) => ['-Xlinker', '-rpath', '-Xlinker', entry]);
  if (target.platform === 'macos') return [...flags, '-Wl,-headerpad_max_install_names'];
  // A cross linker doesn't look along run paths for the libraries that a library needs.
  return [
    ...flags,
    ...(target.isCross ? runPaths.flatMap((folder) => ['-Xlinker', '-rpath-link', '-Xlinker', folder]) : []),
  ];
}
