import type { Readable } from 'node:stream';
import type { Context } from '../base/context.js';
import type { CacheOptions } from '../config/cache-spec.js';

/** An object's place in every cache, such as `fmt/linux/x86_64/9f2c…/distribution.tar.gz`. */
export type ObjectKey = string & { readonly brand: 'ObjectKey' };

/** Moves bytes, and nothing else. An object appears whole or not at all, and is never changed in place. */
export interface CacheDriver {
  /** Undefined if there is no such object. */
  get(key: ObjectKey): Promise<Readable | undefined>;
  set(key: ObjectKey, file: string, options?: { replace?: boolean }): Promise<'stored' | 'exists'>;
  maintain(policy: MaintenancePolicy): Promise<MaintenanceReport>;
}

/** What to remove, least recently used first. With no limits, `maintain` only lists and sweeps. */
export interface MaintenancePolicy {
  /** Consider only the objects whose keys begin with this and a slash. */
  prefix?: string | undefined;
  maxBytes?: number | undefined;
  maxAgeMs?: number | undefined;
  maxEntries?: number | undefined;
  minFreeBytes?: number | undefined;
  dryRun?: boolean | undefined;
  /** The caller is a build, so do nothing unless enough has been stored or enough time has passed. */
  ifDue?: boolean | undefined;
  /** For a store that can expire objects by itself: say whether it is set to, or set it to. */
  lifecycle?: 'report' | 'apply' | undefined;
}

export interface StoredObject {
  key: ObjectKey;
  bytes: number;
  usedAtMs: number;
}

export interface MaintenanceReport {
  kept: StoredObject[];
  removed: StoredObject[];
  /** The number of abandoned staging files removed. */
  swept: number;
  /** Set if the store can neither list nor delete. */
  unlisted?: boolean;
  /** Lines that say what to configure on the server. */
  advice?: string[] | undefined;
}

/** The cache can be read, but this user may not write to it. */
export class WriteDenied extends Error {}

/** The cache works, but this object can't be read. */
export class ObjectUnreadable extends Error {
  constructor(
    readonly key: ObjectKey,
    message: string,
    readonly hint: string,
  ) {
    super(message);
  }
}

/** The cache works, but won't take this object. */
export class ObjectTooLarge extends Error {}

export interface DriverSetup {
  /** The cache's URL, or its folder as an absolute path. */
  address: string;
  /** The folder at which a relative path in the options starts. */
  base: string;
  /** False for the local cache. */
  isShared: boolean;
  /** With variables filled in. */
  options: CacheOptions;
  limits: { retries: number; connectTimeoutMs: number; idleTimeoutMs: number; signal: AbortSignal };
  context: Context;
}

/**
 * Returns the maintenance report of a store that can neither list nor delete, with advice on what to configure instead.
 */
export function unlisted(advice: string[]): Promise<MaintenanceReport> {
  return Promise.resolve({ kept: [], removed: [], swept: 0, unlisted: true, advice });
}

/**
 * Tells whether the cache already has an object, so that a writer can skip an upload. An unreadable object counts as
 * absent, since a writer may lack the right to read.
 */
export async function canGet(get: CacheDriver['get'], key: ObjectKey): Promise<boolean> {
  try {
    return Boolean((await get(key))?.destroy());
  } catch (error) {
    if (error instanceof ObjectUnreadable) return false;
    throw error;
  }
}

/**
 * Returns the time to add to the idle time-out of a transfer whose progress can't be seen. It allows for 250 kB a
 * second.
 */
export function transferAllowanceMs(bytes: number): number {
  return bytes / 250;
}
