import type { Digest } from '../base/digest.js';
import type { KeyHash } from '../cache/object-keys.js';
import type { ProjectOptions } from '../needs/definitions.js';
import { tagOf } from '../needs/lock-file.js';
import type { Source } from '../sources/source.js';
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
  /** Those that it uses, or that could detect it. */
  plugins?: Record<string, Digest>;
  suffix?: string;
  /** By path from the project's folder. */
  files?: Record<string, Digest>;
  dependencies?: Record<string, KeyHash>;
  tools?: Record<string, KeyHash>;
  /** System dependencies and overridden ones. */
  packages?: Record<string, PackageDescription>;
  /** The libraries and headers among its system dependencies. */
  systemFiles?: Record<string, string>;
  toolchain: Toolchain['identity'];
  /** Such as an API level, a minimum version, or the flags of an entry in `toolchains`. */
  targetSettings?: Record<string, unknown>;
  /** Keeps a dev build, and all that is built on it, apart from every stored one. */
  dev?: boolean;
  environment?: Record<string, string>;
  /** The digests of variables that steps name. */
  variables?: Record<string, Digest>;
  /** A slow digest of the users and passwords in URLs, which the other members leave out so that no receipt shows them. */
  credentials?: string | undefined;
  /** The names alone. */
  passEnvironment?: string[];
  /** For a library that is not relocatable. */
  workspace?: string;
  /** Only in a second key: what the object under the first key needs and the building machine lacked. */
  unmet?: string[];
}

export function withoutEmptyMembers(inputs: KeyInputs): KeyInputs {
  const isEmpty = (value: unknown): boolean => !value || (typeof value === 'object' && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(inputs).filter(([, value]) => !isEmpty(value))) as unknown as KeyInputs;
}

export function describeSource(source: Source): KeyInputs['source'] {
  if (source.kind === 'directory') return { directory: source.digest };
  if (source.kind === 'download') {
    return { download: source.name, checksum: `${source.checksum.algorithm}:${source.checksum.hex}` };
  }
  // A build may ask git for the tag, so one commit under two tags is two sources.
  return { repository: source.name, commit: source.commit, tag: tagOf(source) };
}
