import type { Context, Environment } from '../../base/context.js';
import type { Language } from '../languages.js';

/** The flags that shape a platform's toolchain. */
export interface TargetOptions {
  androidApiLevel?: string;
  androidToolchain?: string;
  androidRuntime?: string;
  minimumOsxVersion?: string;
  minimumIosVersion?: string;
  minimumTvosVersion?: string;
}

export interface KitSearch {
  environment: Environment;
  options: TargetOptions;
  context: Context;
}

/** What this machine has for building for one target. A tool that is absent is only an error when a build runs it. */
export interface Kit {
  /** Left out where the user's own CC and CXX serve. */
  compilers?: Record<Language, string[]>;
  /** For every call of either compiler. They may hold this machine's paths, so only their effect is in the key. */
  flags?: string[];
  languageFlags?: Partial<Record<Language, string[]>>;
  linkFlags?: Partial<Record<Language, string[]>>;
  /** For configure's `--host`. */
  triple?: string | undefined;
  /** Variables for the build, such as AR. */
  environment?: Record<string, string>;
  /** The choices that are in the key. */
  settings?: Record<string, unknown>;
  /** What CMake calls the system, the variables that it needs for it, and a vendor's toolchain file. */
  cmake?: { system: string; variables?: Record<string, string>; file?: string | undefined };
  /** Folders that hold the target's own headers and libraries. */
  roots?: string[];
  /** How to get the compiler, should it be missing. */
  remedy?: string;
  android?: { ndk: string | undefined; abi: string; apiLevel: string; runtime: string };
  apple?: { sdk: string; deploymentVariable: string; minimumVersion: string };
  isMsvc?: boolean;
}

/** AR and its kin, for tools whose names begin with the prefix. Those that are absent are left out. */
export function binaryTools(prefix: string, find: (name: string) => string | undefined): Record<string, string> {
  const tools = { AR: 'ar', RANLIB: 'ranlib', NM: 'nm', STRIP: 'strip', OBJCOPY: 'objcopy', WINDRES: 'windres' };
  return Object.fromEntries(
    Object.entries(tools).flatMap(([variable, name]) =>
      [find(prefix + name) ?? []].flat().map((file) => [variable, file]),
    ),
  );
}
