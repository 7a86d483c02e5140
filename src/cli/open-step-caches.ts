import path from 'node:path';
import { distributionObject, type Key } from '../cache/object-keys.js';
import { CacheTiers, type Tier } from '../cache/tiers.js';
import { Trust } from '../distribution/trust.js';
import { uniqueName } from '../host/files.js';
import { claimTemporaryFolder } from '../host/temporary-file.js';
import { describeSubjects, type Scope, type Subjects } from '../step-cache/levels.js';
import type { StepCaches } from '../step-cache/step-caches.js';
import { findCacheSpec } from './chosen-cache.js';
import type { Invocation } from './invocation.js';
import { readSigningKey } from './signing-option.js';

/** The options that `cache save` and `cache restore` share. */
export interface StepOptions extends Scope {
  manifest?: string[];
  cache?: string;
  publish?: boolean;
  signingKey?: string;
}

/**
 * Calls `work` with the caches for CI steps: the configured caches, or the cache that --cache names. A needs file is
 * used if there is one.
 */
export async function withStepCaches<T>(
  invocation: Invocation<StepOptions>,
  paths: string[],
  work: (subjects: Subjects, steps: StepCaches) => Promise<T>,
): Promise<T> {
  const { options, context } = invocation;
  const checkout = await invocation.openCheckout({ orEmpty: true });
  const { settings } = checkout;
  const { caches: named, trustedKeys } = await checkout.needs(undefined);
  const subjects = await describeSubjects({ paths, manifests: options.manifest ?? [], scope: options }, context);
  const only = options.cache === undefined ? undefined : await findCacheSpec(invocation, settings, options.cache);
  const signingKey = await readSigningKey(invocation);
  const scratch = claimTemporaryFolder();
  const temporary = (): string => path.join(scratch.path, uniqueName());
  const caches = new CacheTiers(settings, { enabled: true, publish: options.publish ?? false, temporary }, context);
  const tiersOf = (key: Key): Tier[] =>
    only ? [caches.tier(distributionObject(key), only, true)] : caches.tiers(distributionObject(key), named);
  try {
    return await work(subjects, {
      caches,
      tiersOf,
      trust: new Trust(trustedKeys, signingKey),
      settings,
      temporary,
      context,
    });
  } finally {
    scratch.release();
  }
}
