import { NeedyError } from '../../base/errors.js';
import { DRY_RUN_OPTION, NAMESPACE_OPTION, openChosenCache, parsePrefix, reportRemoval } from '../cache-options.js';
import { type CommandSpec, JSON_OPTION } from '../command.js';

export const cacheEvict: CommandSpec<{ namespace?: string; dryRun?: boolean }> = {
  usage: 'evict [key] [cache]',
  summary: 'remove one key, or with --namespace all the keys of a namespace',
  options: [NAMESPACE_OPTION, DRY_RUN_OPTION, JSON_OPTION],
  async run(invocation, args) {
    const { namespace, dryRun } = invocation.options;
    const [key, address, extra] = namespace === undefined ? args : [undefined, ...args];
    const prefix =
      namespace ?? parsePrefix(/^(.+\/[0-9a-f]{32,})(\/(distribution\.tar\.gz|download))?$/.exec(key ?? '')?.[1] ?? '');
    if (prefix === undefined || extra !== undefined) {
      throw new NeedyError(
        'usage',
        key && !extra
          ? `"${key}" is not a whole key; for all of a library's, give --namespace`
          : 'evict takes either a key or --namespace',
        {
          hint: '"needy key LIBRARY" and "needy cache list" print keys',
        },
      );
    }
    const cache = await openChosenCache(invocation, address);
    reportRemoval(invocation, cache, await cache.maintainListed({ prefix, maxEntries: 0, dryRun }));
  },
};

export const cacheClear: CommandSpec<{ dryRun?: boolean }> = {
  usage: 'clear [cache]',
  summary: 'remove every object',
  options: [DRY_RUN_OPTION, JSON_OPTION],
  async run(invocation, [address]) {
    const cache = await openChosenCache(invocation, address);
    reportRemoval(invocation, cache, await cache.maintainListed({ maxEntries: 0, dryRun: invocation.options.dryRun }));
  },
};
