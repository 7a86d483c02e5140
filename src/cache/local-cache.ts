import type { Context } from '../base/context.js';
import { type CacheSpec, readOnlySpec } from '../config/cache-spec.js';
import type { Settings } from '../config/load-settings.js';
import type { MaintenancePolicy } from './driver.js';
import { type Cache, openCache } from './open-cache.js';

export function localSpec(settings: Settings): CacheSpec {
  return { options: { path: settings['cache.directory'] }, base: '', origin: 'cache.directory', isLocal: true };
}

export function localCache(settings: Settings, context: Context, peek = false): Cache {
  const spec = localSpec(settings);
  return {
    ...openCache(peek ? readOnlySpec(spec) : spec, context),
    label: 'local',
    localRoot: settings['cache.directory'],
  };
}

/** Returns the limits of the local cache as a maintenance policy. In settings, a limit of 0 means no limit. */
export function localPolicy(settings: Settings): MaintenancePolicy {
  return {
    maxBytes: settings['cache.max-size'] || undefined,
    maxAgeMs: settings['cache.max-age'] || undefined,
    minFreeBytes: settings['cache.min-free-space'],
  };
}
