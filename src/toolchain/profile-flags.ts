import { shellLine, shellWord } from '../base/shell.js';
import type { BuildChoices, BuildType } from '../needs/profile.js';
import type { Language } from './languages.js';

/** Set for a build system that applies the build type and the C++ standard by itself, so that the wrappers don't. */
export const PROFILE_APPLIED_VARIABLE = 'NEEDY_PROFILE_APPLIED';

/** What a build type adds after a project's own flags. `release` leaves a project as its authors set it up. */
const TYPE_FLAGS: Record<BuildType, string[]> = {
  release: [],
  debug: ['-O0', '-g'],
  relwithdebinfo: ['-O2', '-g'],
  minsizerel: ['-Os'],
};

/** What a profile adds to CFLAGS, CXXFLAGS and LDFLAGS. Variables that it adds nothing to are left out. */
export function flagVariablesOf({ cflags, cxxflags, ldflags }: BuildChoices): Record<string, string> {
  const all = Object.entries({ CFLAGS: cflags, CXXFLAGS: cxxflags, LDFLAGS: ldflags });
  return Object.fromEntries(all.flatMap(([name, words]) => (words.length > 0 ? [[name, shellLine(words)]] : [])));
}

/** GCC and Clang knew these standards by other names before they were published, and still accept those. */
const EARLY_NAMES: Record<string, string> = { '20': '2a', '23': '2b', '26': '2c' };

export function standardFlag(cxxStandard: string): string {
  return `-std=gnu++${EARLY_NAMES[cxxStandard] ?? cxxStandard}`;
}

/** MSVC's flag for a runtime that CMake calls, for example, `MultiThreadedDebugDLL`. */
export function runtimeFlag(runtime: string): string {
  return `/M${runtime.endsWith('DLL') ? 'D' : 'T'}${runtime.includes('Debug') ? 'd' : ''}`;
}

export function msvcStandardFlag(cxxStandard: string): string {
  return `/std:c++${['14', '17', '20'].includes(cxxStandard) ? cxxStandard : /^2/.test(cxxStandard) ? 'latest' : '14'}`;
}

/**
 * The lines of a compiler wrapper that apply a profile. Many Makefiles ignore CFLAGS or fix their own optimisation, and
 * Libtool drops flags that it doesn't know when it links. So the wrapper adds whatever a call lacks.
 */
export function profileScript(language: Language, choices: BuildChoices): { always: string[]; linking: string[] } {
  const { buildType, cxxStandard } = choices;
  const unlessPresent = (flags: string[], command: string): string[] =>
    flags.length > 0 ? [`case " $* " in *${shellWord(` ${flags.join(' ')} `)}*) ;; *) ${command} ;; esac`] : [];
  const flags = language === 'c' ? choices.cflags : choices.cxxflags;
  const standard = language === 'cxx' && cxxStandard ? [standardFlag(cxxStandard)] : [];
  const byType = `[ -n "$${PROFILE_APPLIED_VARIABLE}" ] || set -- ${shellLine(standard)} "$@" ${shellLine(TYPE_FLAGS[buildType])}`;
  return {
    always: [
      ...unlessPresent(flags, `set -- ${shellLine(flags)} "$@"`),
      ...(standard.length + TYPE_FLAGS[buildType].length > 0 ? [byType] : []),
    ],
    linking: unlessPresent(choices.ldflags, `set -- "$@" ${shellLine(choices.ldflags)}`),
  };
}
