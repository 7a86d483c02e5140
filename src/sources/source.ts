import type { Context } from '../base/context.js';
import type { Digest } from '../base/digest.js';
import type { CacheTiers } from '../cache/tiers.js';
import type { CacheSpec } from '../config/cache-spec.js';
import type {
  DirectoryDefinition,
  DownloadDefinition,
  ProjectOptions,
  RepositoryDefinition,
} from '../needs/definitions.js';

export interface PinnedRepository extends RepositoryDefinition {
  commit: string;
  /** The tag or branch that gave the commit, if one did. */
  ref?: string | undefined;
}

export interface HashedDirectory extends DirectoryDefinition {
  digest: Digest;
  /** Folders that are never content, such as the workspace. */
  excluded: string[];
}

/** A source that names exactly one content. */
export type Source = DownloadDefinition | PinnedRepository | HashedDirectory;

export interface Fetching {
  /** Where the source goes. */
  directory: string;
  /** The library's project keys. Paths in them decide which of an archive's folders becomes the top of the source. */
  project: ProjectOptions;
  caches: CacheTiers;
  /** The caches that the needs file names. */
  named: CacheSpec[];
  /** A new path for something temporary, on the workspace's file system. */
  temporary: () => string;
  offline: boolean;
  onTransfer: (bytes: number, total: number | undefined) => void;
  context: Context;
}
