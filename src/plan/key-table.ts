import {
  PROJECT_KEYS,
  type ProjectTypeName,
  type WrittenLibrary,
  type WrittenNeeds,
  type WrittenProject,
  type WrittenToolchain,
} from '../needs/definitions.js';
import type { KeyInputs } from './key-inputs.js';

/** How one key of the needs file reaches a library's key, or why it need not. */
type Row =
  /** A change to the value changes this member of the key inputs, or else the namespace that begins the key. */
  | { keyed: keyof KeyInputs | 'namespace' }
  /** The value holds further keys, and this section of the table has their rows. */
  | { section: keyof Sections }
  /** The reason why a change to the value leaves every key as it is. */
  | { unkeyed: string };

interface Sections {
  top: WrittenNeeds;
  library: WrittenLibrary;
  project: WrittenProject;
  toolchain: WrittenToolchain;
  profile: NonNullable<WrittenNeeds['profiles']>[string];
}

/** A build system's own keys tell it what to build, so all of them are keyed, and a new build system needs no rows here. */
const BUILD_SYSTEM_ROWS = Object.fromEntries(
  Object.values(PROJECT_KEYS).flatMap((keys) => keys.map((key) => [key, { keyed: 'project' }] as const)),
) as Record<(typeof PROJECT_KEYS)[ProjectTypeName][number], Row>;

/**
 * Says for each key of the needs file how it reaches a library's key. A key of the schema that has no row fails the type
 * check, and test/plan/key-table.test.ts changes each value to check that its row is true.
 */
export const KEY_TABLE: { [Section in keyof Sections]: Record<keyof Sections[Section], Row> } = {
  top: {
    $schema: { unkeyed: 'only editors read it' },
    'needy-version': { unkeyed: 'it only stops other versions; REVISION says when Needy builds differently' },
    'build-caches': { unkeyed: 'it says where objects are kept, not what they hold' },
    'trusted-keys': { unkeyed: 'it says which objects are accepted, not what they hold' },
    'strict-inputs': { unkeyed: 'it can fail a build or refuse an object, but changes nothing that is installed' },
    sandbox: { unkeyed: 'it hides only what a build has not declared' },
    'global-includes': { unkeyed: "only the user's own CMake project reads it" },
    catalogues: { unkeyed: 'it says where recipes are found; the definition that a recipe leads to is keyed' },
    tools: { keyed: 'tools' },
    libraries: { section: 'library' },
    'universal-binaries': { unkeyed: 'it only names targets, and each target has its own key' },
    profiles: { section: 'profile' },
    toolchains: { section: 'toolchain' },
    scan: { unkeyed: 'only "needy scan" reads it' },
  },
  library: {
    // The next three are keyed by the definition that they lead to, which here differs in its project.
    recipe: { keyed: 'project' },
    features: { keyed: 'project' },
    'default-features': { keyed: 'project' },
    download: { keyed: 'source' },
    checksum: { keyed: 'source' },
    mirrors: { unkeyed: 'the checksum ensures that every mirror gives the same bytes' },
    // The next two are keyed by the entry for the target: its downloads, or the packages that the lock pins.
    archives: { keyed: 'source' },
    conda: { keyed: 'source' },
    keep: { keyed: 'source' },
    repository: { keyed: 'source' },
    // The next three are keyed by what they lead to: the pinned commit and its tag, or the folder's content.
    commit: { keyed: 'source' },
    version: { keyed: 'source' },
    directory: { keyed: 'source' },
    patches: { keyed: 'patches' },
    inputs: { keyed: 'files' },
    dependencies: { keyed: 'dependencies' },
    'tool-dependencies': { keyed: 'tools' },
    // An entry for a single library or header goes to `systemFiles` instead.
    'system-dependencies': { keyed: 'packages' },
    network: { unkeyed: 'it only opens the sandbox, and a build outside the sandbox has the network anyway' },
    programs: { unkeyed: 'a missing program stops the build, and one that is present is found whether listed or not' },
    'test-only': { unkeyed: "it only keeps the library out of the user's program" },
    'header-only': { keyed: 'toolchain' },
    'share-source': { unkeyed: 'it says where a source may be kept, and the commit says what the source holds' },
    license: { unkeyed: 'only the SBOM reads it' },
    cmake: { unkeyed: "only the user's own CMake project reads it" },
    linkage: { keyed: 'profile' },
    'default-linkage': { keyed: 'profile' },
    language: { unkeyed: "it only keeps a profile's C++ choices out of both the build and the key" },
    'pass-environment': { keyed: 'passEnvironment' },
    'build-directory-suffix': { keyed: 'suffix' },
    relocatable: { keyed: 'workspace' },
    'cache-key': { keyed: 'namespace' },
    project: { section: 'project' },
  },
  project: {
    ...BUILD_SYSTEM_ROWS,
    type: { keyed: 'project' },
    root: { keyed: 'project' },
    environment: { keyed: 'project' },
    'post-clean': { keyed: 'project' },
    'configure-steps': { keyed: 'project' },
    'pre-build': { keyed: 'project' },
    'post-build': { keyed: 'project' },
    'public-cflags': { keyed: 'project' },
    'mend-pkg-config': { keyed: 'project' },
    'max-concurrency': { unkeyed: 'it changes only how fast the library builds' },
    // Only the case that matches the target counts.
    conditionals: { section: 'project' },
  },
  profile: {
    extends: { keyed: 'profile' },
    'build-type': { keyed: 'profile' },
    flags: { keyed: 'profile' },
    cflags: { keyed: 'profile' },
    cxxflags: { keyed: 'profile' },
    ldflags: { keyed: 'profile' },
    'cxx-standard': { keyed: 'profile' },
    linkage: { keyed: 'profile' },
    libraries: { keyed: 'profile' },
    'msvc-runtime': { unkeyed: 'only MSVC has such a choice; for that compiler it is in `profile`' },
  },
  toolchain: {
    from: { keyed: 'toolchain' },
    architecture: { keyed: 'architecture' },
    triple: { keyed: 'targetSettings' },
    // The next three are keyed by what the compilers report, not by their paths. For a sysroot, that is the macros of its
    // C and C++ libraries, so two sysroots that differ only in other files give the same key.
    cc: { keyed: 'toolchain' },
    cxx: { keyed: 'toolchain' },
    sysroot: { keyed: 'toolchain' },
    flags: { keyed: 'targetSettings' },
    cflags: { keyed: 'targetSettings' },
    cxxflags: { keyed: 'targetSettings' },
    ldflags: { keyed: 'targetSettings' },
    environment: { keyed: 'targetSettings' },
    'cmake-toolchain-file': { keyed: 'targetSettings' },
    'cmake-system-name': { keyed: 'targetSettings' },
  },
};
