import { parseDuration, parseSize } from '../../base/units.js';
import { localPolicy } from '../../cache/local-cache.js';
import { sweepShortcuts } from '../../config/state-folder.js';
import { claimTemporaryFolder } from '../../host/temporary-file.js';
import { DRY_RUN_OPTION, NAMESPACE_OPTION, openChosenCache, reportRemoval } from '../cache-options.js';
import { type CommandSpec, JSON_OPTION, option, parsed } from '../command.js';

interface Options {
  maxSize?: number;
  maxAge?: number;
  maxEntries?: number;
  minFreeSpace?: number;
  namespace?: string;
  dryRun?: boolean;
  apply?: boolean;
}

export const cacheMaintain: CommandSpec<Options> = {
  usage: 'maintain [cache]',
  summary: 'remove the least recently used objects, down to the limits',
  help: "The local cache's limits default to its settings. Any other cache loses objects only to a limit given here.",
  options: [
    parsed('--max-size <size>', 'keep at most this much', parseSize, 'a size such as 20GB'),
    parsed('--max-age <time>', 'remove what has been unused for longer', parseDuration, 'a time such as 30d or 12h'),
    parsed(
      '--max-entries <count>',
      'keep at most this many objects',
      (text) => (/^\d+$/.test(text) ? Number(text) : undefined),
      'a whole number',
    ),
    parsed(
      '--min-free-space <size>',
      "remove until a folder's disk has this much free",
      parseSize,
      'a size such as 5GB',
    ),
    NAMESPACE_OPTION,
    DRY_RUN_OPTION,
    option('--apply', 'S3: add a lifecycle rule, unless one covers the cache'),
    JSON_OPTION,
  ],
  async run(invocation, [address]) {
    const { maxSize, maxAge, maxEntries, minFreeSpace, namespace, dryRun, apply } = invocation.options;
    const cache = await openChosenCache(invocation, address);
    const defaults = cache.isLocal ? localPolicy(cache.settings) : {};
    const report = await cache.maintain({
      maxBytes: maxSize ?? defaults.maxBytes,
      maxAgeMs: maxAge ?? defaults.maxAgeMs,
      minFreeBytes: minFreeSpace ?? defaults.minFreeBytes,
      maxEntries,
      prefix: namespace,
      dryRun,
      lifecycle: apply ? 'apply' : 'report',
    });
    if (cache.isLocal && !dryRun) {
      sweepShortcuts(invocation.context.environment, parseDuration('7d')!);
      claimTemporaryFolder().release();
    }
    reportRemoval(invocation, cache, report);
  },
};
