import { counted, formatSize } from '../base/units.js';
import type { MaintenanceReport, StoredObject } from '../cache/driver.js';
import type { ChosenCache } from './chosen-cache.js';
import { option, parsed } from './command.js';
import type { Invocation } from './invocation.js';

/** Parses a prefix of cache keys, such as `team/fmt`. Returns undefined for a path that could lead out of the cache. */
export function parsePrefix(text: string): string | undefined {
  const prefix = text.replace(/\/+$/, '');
  return prefix.split('/').every((part) => /^\w[\w.+@=-]*$/.test(part)) ? prefix : undefined;
}

export const NAMESPACE_OPTION = parsed(
  '--namespace <namespace>',
  'only this namespace, and those below it',
  parsePrefix,
  'a name such as fmt or team/fmt',
);
export const DRY_RUN_OPTION = option('-n, --dry-run', 'say what would be removed, and remove nothing');

/** Opens the cache at the address that the user gave, or the local cache if there is no address. */
export async function openChosenCache(invocation: Invocation, address: string | undefined): Promise<ChosenCache> {
  return (await import('./chosen-cache.js')).ChosenCache.open(invocation, address);
}

export function bytesOf(objects: StoredObject[]): number {
  return objects.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** Gives the count and total size of the objects, for a message. */
export function describeObjects(objects: StoredObject[]): string {
  return `${counted(objects.length, 'object')} (${formatSize(bytesOf(objects))})`;
}

/** Returns a stored object as `--json` prints it. */
export function objectJson({ key, bytes, usedAtMs }: StoredObject): object {
  return { key, bytes, lastUsed: new Date(usedAtMs).toISOString() };
}

/** Prints what a command removed from a cache, or would remove in a dry run. */
export function reportRemoval(
  invocation: Invocation<{ dryRun?: boolean }>,
  cache: ChosenCache,
  report: MaintenanceReport,
): void {
  const { kept, removed, swept, unlisted, advice = [] } = report;
  const dryRun = invocation.options.dryRun ?? false;
  const gone = [describeObjects(removed), ...(swept > 0 ? [counted(swept, 'abandoned file')] : [])].join(' and ');
  const lines = [
    ...(dryRun || invocation.isVerbose ? removed.map(({ key }) => key) : []),
    ...(unlisted
      ? []
      : [
          `${cache.label}: ${dryRun ? 'would remove' : 'removed'} ${gone}${kept.length > 0 ? `, keeping ${describeObjects(kept)}` : ''}`,
        ]),
    ...advice,
  ];
  const data = {
    cache: cache.label,
    dryRun,
    removed: removed.map(objectJson),
    kept: { objects: kept.length, bytes: bytesOf(kept) },
    swept,
    advice,
  };
  invocation.answer(data, lines);
}
