import {
  PROJECT_KEYS,
  type ProjectTypeName,
  type WrittenCmakeNames,
  type WrittenLibrary as LibraryEntry,
  type WrittenNeeds,
  type WrittenProject,
  type WrittenToolchain,
} from '#generated/needs-file';
import type { NeedyError } from '../base/errors.js';
import type { CacheSpec } from '../config/cache-spec.js';
import type { ValuePath } from '../documents/document.js';
import type { LockedRecipe } from './catalogue/recipe.js';
import type { Linkage, Profile } from './profile.js';

// A "Written" type is a part of the needs file as `conform` returns it. The build generates these types from the schema.
export { PROJECT_KEYS };
export type { LibraryEntry, ProjectTypeName, WrittenCmakeNames, WrittenNeeds, WrittenProject, WrittenToolchain };

/** A library's keys. An entry that is only a range stands for `{ version: RANGE }`. */
export type WrittenLibrary = Exclude<LibraryEntry, string>;

export function keysOf(entry: LibraryEntry): WrittenLibrary {
  return typeof entry === 'string' ? { version: entry } : entry;
}

/** The built-in project types, in the order of detection. */
export const PROJECT_TYPE_NAMES = Object.keys(PROJECT_KEYS) as ProjectTypeName[];

/** The project keys that hold shell commands. */
export const STEP_KEYS = [
  'post-clean',
  'configure-steps',
  'pre-build',
  'build-steps',
  'post-build',
] as const satisfies (keyof WrittenProject)[];

/** The same keys, after each boolean or null in a mapping of options or variables has been spelled as text. */
type Spelled<Written> = {
  [Key in keyof Written]: NonNullable<Written[Key]> extends Record<string, unknown>
    ? Record<string, string>
    : Written[Key];
};

/** A library's `project`, after conditionals, with `{fields}` unexpanded. */
export interface ProjectOptions extends Spelled<Omit<WrittenProject, 'conditionals'>> {
  /** Set if `type` names a plugin. */
  plugin?: string;
  /** The keys that are a plugin's own. */
  config?: Record<string, unknown>;
}

export interface Checksum {
  algorithm: 'md5' | 'sha1' | 'sha256' | 'sha512';
  hex: string;
}

export interface DownloadDefinition {
  kind: 'download';
  url: string;
  /** The URL as a key holds it: without credentials, and relative if the user wrote a relative path. */
  name: string;
  mirrors: string[];
  /** Undefined if the lock is to pin it. */
  checksum: Checksum | undefined;
  /** For one of several archives, the folder of the source that it is unpacked into. */
  into?: string | undefined;
}

/** A source that has an entry for each target. It may have none for the target at hand, as long as nothing needs it. */
interface SourceByTarget<Entry> {
  entries: (Entry & { label: string })[];
  /** The label of the entry for the target at hand. */
  chosen: string | undefined;
  /** The target at hand, for messages. */
  target: string;
  /** Patterns that choose the unpacked files that stay. With none, all stay. */
  keep: string[];
}

export interface ArchivesDefinition extends SourceByTarget<{ downloads: DownloadDefinition[] }> {
  kind: 'archives';
}

interface CondaEntry {
  /** Sorted. */
  specs: string[];
  /** Whether the entry serves several targets, as `linux` does. */
  isOpen: boolean;
  /** Conda's name for the entry's target. An open entry has one only if it is chosen. */
  subdir: string | undefined;
}

export interface CondaDefinition extends SourceByTarget<CondaEntry> {
  kind: 'conda';
}

export interface RepositoryDefinition {
  kind: 'repository';
  url: string;
  /**
   * The URL as the lock and a key hold it: without credentials, and relative if it is a path written from the project's
   * folder.
   */
  name: string;
  /** A hash, tag or branch. For a version range, it is `semver:` and the range, since no git ref can have that name. */
  requested: string;
  range?: string | undefined;
}

export interface DirectoryDefinition {
  kind: 'directory';
  path: string;
}

export type SourceDefinition =
  DownloadDefinition | ArchivesDefinition | CondaDefinition | RepositoryDefinition | DirectoryDefinition;

/** An entry of `system-dependencies` for something that has no .pc file. It has exactly one of the two keys. */
export type SystemFile = Exclude<NonNullable<WrittenLibrary['system-dependencies']>[number], string>;

/** How a library uses its recipe. */
export interface RecipeUse {
  name: string;
  /** The range that the needs file asks for. Undefined if it gives a source or a commit of its own. */
  range: string | undefined;
  /** Undefined if the library's own source doesn't tell it. */
  version: string | undefined;
  features: string[];
}

/** One library, for one target. */
export interface LibraryDefinition {
  name: string;
  source: SourceDefinition;
  /** Absolute paths. */
  patches: string[];
  /** The patches of its recipe, which are applied first. */
  recipePatches: { file: string; text: string }[];
  inputs: string[];
  dependencies: string[];
  toolDependencies: string[];
  /** The pkg-config packages among its `system-dependencies`. */
  systemDependencies: string[];
  systemFiles: SystemFile[];
  /** Whether the sandbox lets its build use the network. */
  hasNetwork: boolean;
  /** The programs of the system that its build runs. */
  programs: string[];
  isTestOnly: boolean;
  /** True for a toolchain's library and for those in `tools`, which are no dependencies of the user's program. */
  isBuildTool: boolean;
  isHeaderOnly: boolean;
  /** Whether its repository may be stored in shared caches. */
  sharesSource: boolean;
  /** An SPDX expression. */
  license: string | undefined;
  cmake: WrittenCmakeNames | undefined;
  /** The recipe that it was made from, if any. */
  recipe: RecipeUse | undefined;
  /** True if only other libraries' recipes ask for it, and the needs file does not. */
  isImplied: boolean;
  linkage: Linkage | undefined;
  defaultLinkage: Linkage | undefined;
  isOnlyC: boolean;
  passEnvironment: string[];
  suffix: string;
  relocatable: boolean;
  namespace: string;
  /** The cache that `cache-key` names, without the namespace. */
  cache: CacheSpec | undefined;
  project: ProjectOptions;
  /** Makes an error about a value of this library, with its line in the needs file. */
  error: (path: ValuePath, problem: string, hint?: string) => NeedyError;
  /**
   * Makes an error about a key of `project`. If a conditional supplied the key, the error has that conditional's line.
   */
  projectError: (key: string, problem: string, hint?: string) => NeedyError;
}

/** An entry of `toolchains`. Its paths are absolute, unless it has `from` and they start in that library. */
export type ToolchainDefinition = Spelled<WrittenToolchain>;

/** The needs file's `scan`. The schema describes each key. */
export type ScanOptions = NonNullable<WrittenNeeds['scan']>;

/** An entry of `catalogues`. */
export interface NamedCatalogue {
  written: NonNullable<WrittenNeeds['catalogues']>[number];
  error: LibraryDefinition['error'];
}

/** The needs file, for one target. */
export interface Needs {
  /** Whether another target or `-D` could give other libraries. */
  isTemplate: boolean;
  libraries: Map<string, LibraryDefinition>;
  catalogues: NamedCatalogue[];
  /** The recipes that its libraries were made from, as the lock is to hold them. */
  recipes: LockedRecipe[];
  caches: CacheSpec[];
  /** Undefined if every cache is trusted. */
  trustedKeys: string[] | undefined;
  strictInputs: boolean;
  sandbox: boolean;
  globalIncludes: boolean;
  profiles: Map<string, Profile>;
  /** Whether the template asks about the profile, so that it must be rendered once for each. */
  readsProfile: boolean;
  toolchains: Record<string, ToolchainDefinition>;
  /** The libraries whose programs every build gets. */
  tools: string[];
  /** Makes an error about a value of the needs file, with its line. */
  error: LibraryDefinition['error'];
  universalBinaries: Record<string, Record<string, string[]>>;
  scan: ScanOptions;
  /** Each project plugin's script, by its name. */
  plugins: Map<string, string>;
}
