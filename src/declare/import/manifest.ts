import type { Context } from '../../base/context.js';
import type { Linkage } from '../../needs/profile.js';
import type { Guard } from './guard.js';
import type { Platform } from './platforms.js';

// This is the model that every reader fills in. A manifest is read once for each platform, with that platform's answers
// to its conditions, so a request holds no platform condition. The writer compares the platforms' results.

export interface Manifest {
  /** The file's name in messages. */
  label: string;
  read(platform: Platform): Demands;
  /** Called after the last platform, to report the libraries that no platform reached. */
  finish?(): void;
}

/** What a manifest asks for on one platform. */
export interface Demands {
  requests: Request[];
  cxxStandard?: string | undefined;
  /** What the build asks `find_package` for, without saying where it comes from. */
  packages?: { name: string; components: string[]; place: string }[];
  /** The CMake targets that the build links. */
  targets?: string[];
  /** The linkage of every library that does not choose its own. */
  linkage?: Linkage | undefined;
}

/** A CMake call that changes how a target is built, or installs it. */
export interface TargetChange {
  target: string;
  command: string;
  place: string;
}

/** One mention of a library, in its manager's own words. */
export interface Request {
  manager: 'vcpkg' | 'conan' | 'cmake' | 'meson' | 'git';
  name: string;
  /** The file and line. */
  place: string;
  guard: Guard;
  /** One version, as the manager spells it. */
  version?: string | undefined;
  /** A semver range. */
  range?: string | undefined;
  source?: RequestedSource | undefined;
  /** The folder of the source that holds the project. */
  root?: string | undefined;
  /** Absolute paths. */
  patches?: string[];
  features?: string[];
  hasDefaultFeatures?: boolean;
  options?: Option[];
  linkage?: Linkage | undefined;
  /** True if the build runs the library's programs, and does not link it. */
  isTool?: boolean;
  /** True if the request only chooses a version, in case another library needs this one. */
  isOverride?: boolean;
  /** The project's calls on targets that it does not define. Only a recipe can tell which are this library's. */
  targetChanges?: TargetChange[];
  /** Notes that only matter if the library is written. */
  caveats?: Omit<Note, 'name'>[];
  /** Set if the request's own source is unlikely to install anything, so that it is left out unless a recipe takes it. */
  onlyWithRecipe?: Pick<Note, 'place' | 'reason'> | undefined;
  /** What the user must know if no recipe takes the library. */
  withoutRecipe?: string | undefined;
}

export type RequestedSource =
  | { repository: string; commit: string }
  | { download: string; checksum?: string | undefined; mirrors?: string[] }
  | { directory: string };

export interface Option {
  name: string;
  /** Undefined if the value is only known when the manifest is run. */
  value: string | undefined;
  place: string;
  /**
   * How sure it is that the option is meant for this library, if the manifest does not say so. A CMake variable is
   * `nearby` if the project sets it just before the library is added, and otherwise only `visible`. A Conan
   * option for a pattern of packages is `visible` too.
   */
  reach?: 'nearby' | 'visible';
  /** True if the project reads the variable itself, as it does one that holds a library's tag. */
  isReadByProject?: boolean;
  /** True if it is set under a condition that could not be decided. */
  isDoubtful?: boolean | undefined;
}

/** Something that the user must be told. */
export interface Note {
  /** `lost` is something that the needs file lacks, and `assumed` is a choice that the import had to make. */
  kind: 'lost' | 'assumed';
  place: string;
  name: string;
  reason: string;
}

/** What the readers and the writer share. */
export interface Importing {
  context: Context;
  /** The needs file's folder. */
  root: string;
  needsFile: string;
  /** Returns a file's name for messages. */
  label(file: string): string;
  lose(place: string, name: string, reason: string): void;
  assume(place: string, name: string, reason: string): void;
}
