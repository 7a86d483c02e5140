import type { Context } from '../base/context.js';
import type { Key } from '../cache/object-keys.js';
import type { CacheTiers, Tier } from '../cache/tiers.js';
import type { Settings } from '../config/load-settings.js';
import type { Trust } from '../distribution/trust.js';

/** The caches that `cache save` and `cache restore` use, and the rules for them. */
export interface StepCaches {
  caches: CacheTiers;
  tiersOf(key: Key): Tier[];
  trust: Trust;
  settings: Settings;
  temporary: () => string;
  context: Context;
}

/**
 * The name of the object's last entry, which holds the time of every other entry in microseconds. It can't clash with a
 * saved path, because the paths' entries are named 0, 1 and so on.
 */
export const TIMES = 'times.json';
