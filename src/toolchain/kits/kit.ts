import type { Context, Environment } from '../../base/context.js';
import type { Language } from '../languages.js';
import type { InstalledToolchain } from '../pinned/installed-toolchain.js';

/** The command-line options that adjust a platform's toolchain. */
export interface TargetOptions {
  androidApiLevel?: string;
  androidToolchain?: string;
  androidRuntime?: string;
  minimumOsxVersion?: string;
  minimumIosVersion?: string;
  minimumTvosVersion?: string;
}

/** What the search for a kit has to go on. */
export interface KitSearch {
  environment: Environment;
  options: TargetOptions;
  context: Context;
}

/**
 * The tools and flags that this machine has for building for one target. A missing tool is not an error until a build
 * runs that tool.
 */
export interface Kit {
  /** Undefined if the user's own CC and CXX can build for the target. */
  compilers?: Record<Language, string[]>;
  /**
   * Flags for every call of the C or C++ compiler. They may hold this machine's paths, so the key has their effect on
   * the compiler instead of their text.
   */
  flags?: string[];
  languageFlags?: Partial<Record<Language, string[]>>;
  linkFlags?: Partial<Record<Language, string[]>>;
  /** For configure's `--host`. */
  triple?: string | undefined;
  /** Variables for the build, such as AR. */
  environment?: Record<string, string>;
  /** The choices that go into the key, such as Android's API level. */
  settings?: Record<string, unknown>;
  /** CMake's name for the system, the variables that CMake needs for it, and the vendor's toolchain file. */
  cmake?: { system: string; variables?: Record<string, string>; file?: string | undefined };
  /** Folders that hold the target's own headers and libraries. */
  roots?: string[];
  /** Tells the user how to get the compiler if it is missing. */
  remedy?: string;
  android?: { ndk: string | undefined; abi: string; apiLevel: string; runtime: string };
  apple?: { sdk: string; deploymentVariable: string; minimumVersion: string };
  isMsvc?: boolean;
  /** Set if the compilers come from a library, whose build directory is `prefix`. */
  pin?: { library: string; prefix: string; namesCxx: boolean };
  /** With a pin, set for the time of a build. */
  installed?: InstalledToolchain;
  /** The pinned toolchain for this machine, if there is one. It too is set for the time of a build. */
  installedForHost?: InstalledToolchain | undefined;
  /** True if a native build must not find this machine's libraries, because the toolchain has its own C library. */
  isIsolated?: boolean;
  /** True if the toolchain has its own C library, but the library declares that it uses others of this machine. */
  reachesSystem?: boolean;
}

/** The plain name of the tool that each variable names. */
export const BINARY_TOOLS = {
  AR: 'ar',
  RANLIB: 'ranlib',
  NM: 'nm',
  STRIP: 'strip',
  OBJCOPY: 'objcopy',
  WINDRES: 'windres',
};

/** Returns AR, RANLIB and similar variables, for the tools whose names begin with the prefix and that `find` finds. */
export function binaryTools(prefix: string, find: (name: string) => string | undefined): Record<string, string> {
  return Object.fromEntries(
    Object.entries(BINARY_TOOLS).flatMap(([variable, name]) =>
      [find(prefix + name) ?? []].flat().map((file) => [variable, file]),
    ),
  );
}
