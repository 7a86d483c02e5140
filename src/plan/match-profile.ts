import { shellLine } from '../base/shell.js';
import { type BuildChoices, type Profile, usualRuntime, withChoices } from '../needs/profile.js';
import type { FolderFlags } from '../toolchain/cmake-flags.js';
import { mattersToLibraries, optionsIn } from '../toolchain/flag-kinds.js';

/** The profile for one configuration of a CMake build folder. */
export interface Match {
  profile: Profile;
  /** What the folder adds to that profile. Undefined if it adds nothing. */
  added?: Partial<BuildChoices>;
}

/**
 * Adds a folder's flags to the profile that its build type picks. If the result is what another declared profile says,
 * that profile is taken instead, so that the folder gets the builds that CI made for it.
 */
export function matchProfile(base: Profile, folder: FolderFlags, declared: Profile[]): Match {
  const cflags = without(folder.cflags, base.choices.cflags);
  const cxxflags = without(folder.cxxflags, base.choices.cxxflags);
  const differing = <T>(value: T | undefined, known: T | undefined): T | undefined =>
    value === known ? undefined : value;
  const added = {
    cflags,
    cxxflags,
    // The compiler's flags reach the linker anyway.
    ldflags: without(folder.ldflags, [
      ...base.choices.ldflags,
      ...base.choices.cxxflags,
      ...base.choices.cflags,
      ...cflags,
      ...cxxflags,
    ]),
    cxxStandard: differing(folder.cxxStandard, base.choices.cxxStandard),
    msvcRuntime: differing(folder.msvcRuntime, base.choices.msvcRuntime ?? usualRuntime(base.choices.buildType)),
  };
  const wanted = withChoices(base.choices, added);
  const same = [base, ...declared].find(({ choices }) => essenceOf(choices, folder) === essenceOf(wanted, folder));
  return same ? { profile: same } : { profile: { ...base, choices: wanted }, added };
}

/** The options among some flags that are not among others, each once. */
function without(flags: string[], known: string[]): string[] {
  const seen = new Set(optionsIn(known).map(String));
  return optionsIn(flags).flatMap((option) => (seen.size < seen.add(String(option)).size ? option : []));
}

/** Choices as text that is equal whenever they suit this folder equally well. */
function essenceOf(choices: BuildChoices, { used, msvcRuntime }: FolderFlags): string {
  const setOf = (flags: string[]): string[] =>
    [...new Set(optionsIn(flags).flatMap((option) => (mattersToLibraries(option[0]!) ? String(option) : [])))].sort();
  const { buildType, linkage, cxxStandard } = choices;
  return JSON.stringify([
    buildType,
    linkage,
    used.includes('cxxflags') && cxxStandard,
    msvcRuntime && (choices.msvcRuntime ?? usualRuntime(buildType)),
    used.map((kind) => setOf(choices[kind])),
    setOf([...choices.ldflags, ...used.flatMap((kind) => choices[kind])]),
  ]);
}

/** The entry of `profiles` that would match a folder, under the keys of the needs file. */
export function profileToDeclare({ profile, added = {} }: Match): Record<string, string> {
  const [cflags, cxxflags, ldflags] = [added.cflags, added.cxxflags, added.ldflags].map((flags = []) =>
    shellLine(flags).replace(/[{}]/g, '$&$&'),
  );
  const entry = {
    extends: profile.name,
    ...(cflags === cxxflags ? { flags: cflags } : { cflags, cxxflags }),
    ldflags,
    'cxx-standard': added.cxxStandard,
    'msvc-runtime': added.msvcRuntime,
  };
  return Object.fromEntries(Object.entries(entry).filter((member): member is [string, string] => Boolean(member[1])));
}
