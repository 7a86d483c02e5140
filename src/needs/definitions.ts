import type { NeedyError } from '../base/errors.js';
import type { CacheOptions, CacheSpec } from '../config/cache-spec.js';
import type { ValuePath } from '../documents/document.js';

/** Each project type's own keys, in the order of detection. */
export const PROJECT_KEYS = {
  androidmk: [],
  autotools: ['configure-args', 'make-targets'],
  cmake: ['cmake-options'],
  boostbuild: ['b2-args', 'bootstrap-args'],
  make: ['make-targets', 'make-prefix-arg'],
  meson: ['meson-options'],
  msbuild: ['msbuild-project', 'msbuild-properties', 'header-directory'],
  xcode: ['xcode-project', 'xcode-scheme', 'xcode-target'],
  source: ['source-directory', 'header-directory', 'exclude'],
  custom: ['build-steps'],
} satisfies Record<string, (keyof ProjectOptions)[]>;

export type ProjectTypeName = keyof typeof PROJECT_KEYS;
export const PROJECT_TYPE_NAMES = Object.keys(PROJECT_KEYS) as ProjectTypeName[];

export const STEP_KEYS = ['post-clean', 'configure-steps', 'pre-build', 'build-steps', 'post-build'] as const;

/** A library's `project`, after conditionals, with `{fields}` unexpanded. */
export interface ProjectOptions {
  type?: ProjectTypeName;
  /** Set if `type` names a plugin. */
  plugin?: string;
  /** The keys that are a plugin's own. */
  config?: Record<string, unknown>;
  root?: string;
  environment?: Record<string, string>;
  'post-clean'?: string[];
  'configure-steps'?: string[];
  'pre-build'?: string[];
  'post-build'?: string[];
  'max-concurrency'?: number;
  'configure-args'?: string[];
  'make-targets'?: string[];
  'make-prefix-arg'?: string;
  'cmake-options'?: Record<string, string>;
  'meson-options'?: Record<string, string>;
  'b2-args'?: string[];
  'bootstrap-args'?: string[];
  'msbuild-project'?: string;
  'msbuild-properties'?: Record<string, string>;
  'xcode-project'?: string;
  'xcode-scheme'?: string;
  'xcode-target'?: string;
  'source-directory'?: string;
  'header-directory'?: string;
  exclude?: string[];
  'build-steps'?: string[];
}

export interface Checksum {
  algorithm: 'md5' | 'sha1' | 'sha256' | 'sha512';
  hex: string;
}

export interface DownloadDefinition {
  kind: 'download';
  url: string;
  /** As a key names it: without credentials, and relative if it was written so. */
  name: string;
  mirrors: string[];
  checksum: Checksum;
}

export interface RepositoryDefinition {
  kind: 'repository';
  url: string;
  /** As a lock and a key name it: without credentials, and relative if it was written from the project's folder. */
  name: string;
  /** A hash, tag or branch; or `semver:` and the range, which no ref can be called. */
  requested: string;
  range?: string | undefined;
}

export interface DirectoryDefinition {
  kind: 'directory';
  path: string;
}

export type SourceDefinition = DownloadDefinition | RepositoryDefinition | DirectoryDefinition;

/** An entry of `system-dependencies` for something that has no .pc file. It has exactly one of the two keys. */
export interface SystemFile {
  library?: string;
  header?: string;
}

/** One library, for one target. */
export interface LibraryDefinition {
  name: string;
  source: SourceDefinition;
  /** Absolute paths. */
  patches: string[];
  inputs: string[];
  dependencies: string[];
  toolDependencies: string[];
  /** The pkg-config packages among its `system-dependencies`. */
  systemDependencies: string[];
  systemFiles: SystemFile[];
  /** Whether the sandbox lets its build use the network. */
  hasNetwork: boolean;
  passEnvironment: string[];
  suffix: string;
  relocatable: boolean;
  namespace: string;
  /** The cache that `cache-key` names, without the namespace. */
  cache: CacheSpec | undefined;
  project: ProjectOptions;
  /** An error about a value of this library, placed in the needs file. */
  error: (path: ValuePath, problem: string, hint?: string) => NeedyError;
  /** The same for a key of `project`, which a conditional may have supplied. */
  projectError: (key: string, problem: string, hint?: string) => NeedyError;
}

/** An entry of `toolchains`. Its paths are absolute. */
export type ToolchainDefinition = Partial<
  Record<
    | 'architecture'
    | 'triple'
    | 'cc'
    | 'cxx'
    | 'sysroot'
    | 'flags'
    | 'cflags'
    | 'cxxflags'
    | 'ldflags'
    | 'cmake-toolchain-file'
    | 'cmake-system-name',
    string
  >
> & { environment?: Record<string, string> };

/** The needs file's `scan`. The schema describes each key. */
export interface ScanOptions {
  scanner?: 'native' | 'compiler';
  'include-paths'?: string[];
  'pkg-config'?: string[];
  'include-path-commands'?: string[];
  exclude?: string[];
  flags?: string[];
  'compile-commands'?: string;
  mapping?: Record<string, string | null>;
}

/** The needs file, for one target. */
export interface Needs {
  /** Whether another target or `-D` could give other libraries. */
  isTemplate: boolean;
  libraries: Map<string, LibraryDefinition>;
  caches: CacheSpec[];
  /** Undefined if every cache is trusted. */
  trustedKeys: string[] | undefined;
  strictInputs: boolean;
  sandbox: boolean;
  toolchains: Record<string, ToolchainDefinition>;
  universalBinaries: Record<string, Record<string, string[]>>;
  scan: ScanOptions;
  /** Each project plugin's script, by its name. */
  plugins: Map<string, string>;
}

/** The file as its schema describes it. */
export interface WrittenNeeds {
  'needy-version'?: string;
  'build-caches'?: (string | CacheOptions)[];
  'trusted-keys'?: string[];
  'strict-inputs'?: boolean;
  sandbox?: boolean;
  libraries?: Record<string, WrittenLibrary>;
  toolchains?: Needs['toolchains'];
  'universal-binaries'?: Needs['universalBinaries'];
  scan?: ScanOptions;
}

export interface WrittenLibrary {
  download?: string;
  checksum?: string;
  mirrors?: string[];
  repository?: string;
  commit?: string;
  version?: string;
  directory?: string;
  patches?: string[];
  inputs?: string[];
  dependencies?: string[];
  'tool-dependencies'?: string[];
  'system-dependencies'?: (string | SystemFile)[];
  network?: boolean;
  'pass-environment'?: string[];
  'build-directory-suffix'?: string;
  relocatable?: boolean;
  'cache-key'?: string;
  project?: WrittenProject;
}

export interface WrittenProject {
  conditionals?: Partial<Record<'platform' | 'architecture', Record<string, WrittenProject>>>;
  [key: string]: unknown;
}
