import { type Installs, usesCompiler } from './uses-compiler.js';

export type BuildType = 'debug' | 'release' | 'relwithdebinfo' | 'minsizerel';
export type Linkage = 'static' | 'shared';

/** How to build, apart from the target. A profile gives these for all libraries, and may vary them for single ones. */
export interface BuildChoices {
  buildType: BuildType;
  cflags: string[];
  cxxflags: string[];
  ldflags: string[];
  /** A year such as `20`. */
  cxxStandard?: string | undefined;
  /** Unset leaves each library's own default. */
  linkage?: Linkage | undefined;
  /** MSVC's runtime library, as CMake names it. */
  msvcRuntime?: string | undefined;
}

export interface Profile {
  name: string;
  /** The folder below the workspace that holds its installations. Empty for `release`, which uses the workspace itself. */
  folder: string;
  choices: BuildChoices;
  /** What differs for single libraries, by their names. */
  exceptions: Record<string, Partial<BuildChoices>>;
}

/** The folders below the workspace that hold further installations. No library's name can begin with `_`. */
export const PROFILES_FOLDER = '_profiles';
export const BUILD_FOLDERS_FOLDER = '_folders';

/** The profile `release`, where the needs file doesn't adjust it. */
export const PLAIN_RELEASE: Profile = {
  name: 'release',
  folder: '',
  choices: { buildType: 'release', cflags: [], cxxflags: [], ldflags: [] },
  exceptions: {},
};

/** Puts further choices on top of earlier ones. Flags are added, and every other choice replaces the earlier one. */
export function withChoices<T extends Partial<BuildChoices>>(earlier: T, further: Partial<BuildChoices>): T {
  const given = Object.entries(further).filter(([, value]) => value !== undefined);
  const flags = (['cflags', 'cxxflags', 'ldflags'] as const).map((kind) => [
    kind,
    [...(earlier[kind] ?? []), ...(further[kind] ?? [])],
  ]);
  return { ...earlier, ...(Object.fromEntries([...given, ...flags]) as object) };
}

export function hasDebugInformation(buildType: BuildType): boolean {
  return buildType === 'debug' || buildType === 'relwithdebinfo';
}

/** The runtime that MSVC uses for a build type, unless it is told otherwise. */
export function usualRuntime(buildType: BuildType): string {
  return buildType === 'debug' ? 'MultiThreadedDebugDLL' : 'MultiThreadedDLL';
}

/** A library's own keys that bear on its choices. */
export interface LibraryChoices extends Installs {
  name: string;
  linkage: Linkage | undefined;
  defaultLinkage: Linkage | undefined;
  isOnlyC: boolean;
}

/**
 * How one library is built in a profile. The linkage is the first of these that is set: the profile's exception for the
 * library, the library's own, the profile's, and the library's default. No profile applies to a library that is prebuilt
 * or header-only.
 */
export function choicesFor(library: LibraryChoices, chosen = PLAIN_RELEASE): BuildChoices {
  const profile = usesCompiler(library) ? chosen : PLAIN_RELEASE;
  const { name, isOnlyC } = library;
  const linkage = library.linkage ?? profile.choices.linkage ?? library.defaultLinkage;
  // All libraries of a program must share one runtime, so an exception's build type doesn't change it.
  const msvcRuntime = profile.choices.msvcRuntime ?? usualRuntime(profile.choices.buildType);
  const exception = Object.hasOwn(profile.exceptions, name) ? profile.exceptions[name]! : {};
  const choices = withChoices(withChoices(profile.choices, { linkage, msvcRuntime }), exception);
  return isOnlyC ? { ...choices, cxxflags: [], cxxStandard: undefined } : choices;
}
