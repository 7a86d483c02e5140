import { NeedyError } from '../base/errors.js';
import type { CondaDefinition } from '../needs/definitions.js';
import { type CondaPin, condaPinId, type LockedPackage } from '../needs/lock-file.js';
import type { Checkout } from '../plan/checkout.js';
import { requireChannel } from '../plan/lock-guards.js';
import { resolvePackages } from '../sources/conda/resolve-packages.js';
import { comparePackages } from './compare-packages.js';

/**
 * Lists a library's conda packages for the target at hand that an update would move, and those that it names with a
 * version that is not the newest.
 */
export async function findOutdatedPackages(
  library: string,
  source: CondaDefinition,
  locked: CondaPin[],
  checkout: Checkout,
): Promise<{ requested: string; current: string | null; wanted: string | null; latest: string | null }[]> {
  const { subdir, specs = [] } = source.entries.find(({ label }) => label === source.chosen) ?? {};
  if (subdir === undefined) return [];
  const channel = requireChannel(library, checkout);
  const resolve = (asked: string[]): Promise<LockedPackage[]> =>
    resolvePackages({ subdir, specs: asked, channel }, checkout.context);
  const names = specs.map((spec) => (spec.startsWith('__') ? spec : /^[\w.+-]+/.exec(spec)![0]));
  const current = locked.find((pin) => condaPinId(pin) === condaPinId({ library, subdir, specs }))?.packages ?? [];
  const wanted = await resolve(specs);
  const latest =
    names.join() === specs.join()
      ? wanted
      : await resolve(names).catch((error: unknown) =>
          error instanceof NeedyError ? wanted : Promise.reject(error as Error),
        );

  const versionIn = (packages: LockedPackage[], name: string): string | null =>
    packages.find((each) => each.name === name)?.version ?? null;
  const changes = comparePackages(current, wanted);
  const behind = names.filter((name) => versionIn(latest, name) !== versionIn(wanted, name));
  // Before the first pin, every dependency would count as a change.
  const moving = changes.map((change) => change.package).filter((name) => current.length > 0 || names.includes(name));
  return [...new Set([...behind, ...moving])].map((name) => {
    const change = changes.find((each) => each.package === name);
    return {
      requested: specs[names.indexOf(name)] ?? name,
      current: change ? change.previous : versionIn(current, name),
      wanted: change ? change.version : versionIn(wanted, name),
      latest: versionIn(latest, name),
    };
  });
}
