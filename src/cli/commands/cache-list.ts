import path from 'node:path';
import { compareText } from '../../base/canonical-json.js';
import { formatSize } from '../../base/units.js';
import { NAMESPACE_OPTION, objectJson, openChosenCache } from '../cache-options.js';
import { type CommandSpec, JSON_OPTION } from '../command.js';
import { formatTable } from '../format-table.js';

export const cacheList: CommandSpec<{ namespace?: string }> = {
  usage: 'list [cache]',
  summary: 'list the objects, with their sizes and last use',
  options: [NAMESPACE_OPTION, JSON_OPTION],
  async run(invocation, [address]) {
    const cache = await openChosenCache(invocation, address);
    const { kept } = await cache.maintainListed({ prefix: invocation.options.namespace, dryRun: true });
    const objects = kept.toSorted((a, b) => compareText(a.key, b.key));
    const rows = objects.map(({ key, bytes, usedAtMs }) => [
      new Date(usedAtMs).toISOString().replace(/\.\d+/, ''),
      formatSize(bytes),
      path.posix.dirname(key),
    ]);
    invocation.answer({ cache: cache.label, objects: objects.map(objectJson) }, formatTable(rows));
  },
};
