import type { Digest } from '../base/digest.js';
import type { KeyHash } from '../cache/object-keys.js';
import type { ProjectOptions } from '../needs/definitions.js';
import { tagOf } from '../needs/lock-file.js';
import { type BuildChoices, usualRuntime } from '../needs/profile.js';
import type { PinnedDownload, Source } from '../sources/source.js';
import type { PackageDescription } from '../toolchain/pkg-config.js';
import type { Toolchain } from '../toolchain/toolchain.js';

/** Raise this when Needy builds the same definition differently. */
export const REVISION = 1;

/** All that can change what a build installs. Empty members are left out, so a new one changes no existing key. */
export interface KeyInputs {
  revision: number;
  name: string;
  platform: string;
  architecture: string;
  source: Record<string, string | undefined>;
  patches?: Digest[];
  project?: ProjectOptions;
  /** The plugin that the library names, or the plugins that could detect it. */
  plugins?: Record<string, Digest>;
  suffix?: string;
  /** What the profile changes, without its name. Absent for `release` as it is built in. */
  profile?: Partial<BuildChoices>;
  /** By path from the project's folder. */
  files?: Record<string, Digest>;
  dependencies?: Record<string, KeyHash>;
  tools?: Record<string, KeyHash>;
  /** System dependencies and overridden ones. */
  packages?: Record<string, PackageDescription>;
  /** The libraries and headers among its system dependencies. */
  systemFiles?: Record<string, string>;
  /** Absent for a library that is prebuilt or header-only. */
  toolchain?: Toolchain['identity'];
  /** Such as an API level, a minimum version, or the flags of an entry in `toolchains`. */
  targetSettings?: Record<string, unknown>;
  /** Set in dev mode, so that a dev build and all that is built on it never share a key with a stored build. */
  dev?: boolean;
  environment?: Record<string, string>;
  /** The digests of variables that steps name. */
  variables?: Record<string, Digest>;
  /**
   * A slow digest of the users and passwords in URLs. The other members leave credentials out, so that no receipt shows
   * them.
   */
  credentials?: string | undefined;
  /** The names in `pass-environment`. Their values are never in a key. */
  passEnvironment?: string[];
  /** The workspace's path. It is set only for a library that is not relocatable. */
  workspace?: string;
  /**
   * Set only in a second key. Lists what the object under the first key needs from the system and the building machine
   * lacked.
   */
  unmet?: string[];
}

/** Drops the members that are unset, false or empty, so that a library which doesn't use a feature keeps its key. */
export function withoutEmptyMembers(inputs: KeyInputs): KeyInputs {
  const isEmpty = (value: unknown): boolean => !value || (typeof value === 'object' && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(inputs).filter(([, value]) => !isEmpty(value))) as unknown as KeyInputs;
}

/** Returns what a key holds of a source. */
export function describeSource(source: Source): KeyInputs['source'] {
  if (source.kind === 'directory') return { directory: source.digest };
  if (source.kind === 'download') return { download: source.name, checksum: checksumOf(source) };
  if (source.kind === 'archives' || source.kind === 'conda') {
    // A conda package is named by its file and not by its address, so a mirror changes no key.
    const members = source.downloads.map((each, index): [string, string] =>
      source.kind === 'conda'
        ? [each.name, checksumOf(each)]
        : [`archive ${index + 1}`, `${each.name} ${checksumOf(each)}${each.into ? ` into ${each.into}` : ''}`],
    );
    return { ...Object.fromEntries(members), ...(source.keep.length > 0 && { keep: JSON.stringify(source.keep) }) };
  }
  // A build may ask git for the tag, so one commit under two tags is two sources.
  return { repository: source.name, commit: source.commit, tag: tagOf(source) };
}

function checksumOf({ checksum }: PinnedDownload): string {
  return `${checksum.algorithm}:${checksum.hex}`;
}

/** A library's choices as its key holds them: only those that differ from the built-in `release`. */
export function describeChoices(choices: BuildChoices, isMsvc: boolean): Partial<BuildChoices> {
  const { buildType, msvcRuntime } = choices;
  const described = {
    ...choices,
    buildType: buildType === 'release' ? undefined : buildType,
    msvcRuntime: isMsvc && msvcRuntime !== usualRuntime(buildType) ? msvcRuntime : undefined,
  };
  return Object.fromEntries(Object.entries(described).filter(([, value]) => value?.length));
}
