import QuickLRU from 'quick-lru';
import type { Caller } from '../../actions/caller.js';
import type { ActionAccess } from '../../actions/tiered-store.js';
import type { Environment } from '../../base/context.js';
import { digestOf } from '../../base/digest.js';
import type { CacheSpec } from '../../config/cache-spec.js';
import { stillHolds, wasSettled } from '../../host/stamps.js';
import { type Caches, openCaches, openSetup, type Setup } from './open-setup.js';

/** Shells and make change these from call to call. A setup that has read one of them still serves only its value. */
const PASSING_VARIABLE = /^(_|PWD|OLDPWD|SHLVL|MAKELEVEL|MAKEFLAGS|MFLAGS|NEEDY_COMMAND)$/;
/** Caches are opened anew this often, so that they read their certificates and credentials again. */
const MAX_AGE_MS = 5 * 60_000;
/** Uploads hold their objects in memory, so with this many under way a call waits for its own. */
const MAX_UPLOADS = 64;

/**
 * The server's setups. A call gets an earlier call's setup only if it has the same folder and variables, and no file that
 * the settings came from has changed.
 */
export class KeptSetups {
  readonly uploads = new Set<Promise<unknown>>();
  private readonly setups = new QuickLRU<string, Setup>({ maxSize: 128 });
  /** The folders of one project share their caches, and so their connections. */
  private readonly caches = new QuickLRU<string, Caches>({ maxSize: 16 });

  constructor(private readonly temporary: () => string) {}

  async setupFor({ directory, variables }: Caller): Promise<Setup> {
    const [environment, startedAtMs] = [digestOfVariables(variables), Date.now()];
    const kept = this.setups.get(environment + directory);
    if (kept && !kept.isSpoiled() && kept.variables.agreesWith(variables) && kept.stamps.every(stillHolds)) return kept;
    const setup = await openSetup(directory, variables, (access) => this.cachesFor(access, environment));
    if (setup.stamps.every((stamp) => wasSettled(stamp, startedAtMs))) this.setups.set(environment + directory, setup);
    return setup;
  }

  private cachesFor(access: Omit<ActionAccess, 'temporary'>, environment: string): Caches {
    const { settings, needs, signingKey } = access;
    // The folder at which a cache's relative paths start is often the call's own, and matters only if there are any.
    const placed = (specs: CacheSpec[]): unknown[] =>
      specs.map(({ options, base }) =>
        Object.keys(options).length === 1 && /^(\/|\w+:\/\/)/.test(options.path ?? '') ? options : [options, base],
      );
    const described = [
      { ...settings, 'build-caches': placed(settings['build-caches']) },
      placed(needs.caches),
      needs.trustedKeys,
      signingKey,
    ];
    const id = digestOf(JSON.stringify([environment, described]));
    const kept = this.caches.get(id);
    if (kept && !kept.isSpoiled()) return kept;

    const inBackground = settings['cc.background-uploads'] ? this.inBackground.bind(this) : undefined;
    const opened = openCaches({ ...access, temporary: this.temporary, inBackground });
    const untilMs = Date.now() + MAX_AGE_MS;
    const caches = { ...opened, isSpoiled: () => opened.isSpoiled() || Date.now() > untilMs };
    this.caches.set(id, caches);
    return caches;
  }

  private async inBackground(work: Promise<void>): Promise<void> {
    const upload: Promise<unknown> = work.catch(() => {}).finally(() => this.uploads.delete(upload));
    if (this.uploads.add(upload).size > MAX_UPLOADS) await upload;
  }
}

function digestOfVariables(variables: Environment): string {
  const names = Object.keys(variables).filter((name) => !PASSING_VARIABLE.test(name));
  return digestOf(
    names
      .sort()
      .map((name) => `${name}=${variables[name]}`)
      .join('\0'),
  );
}
