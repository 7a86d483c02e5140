import { formatSeconds } from '../../base/units.js';
import { type Counters, readStatistics, zeroStatistics } from '../../cache/statistics.js';
import { bytesOf, describeObjects, openChosenCache } from '../cache-options.js';
import { type CommandSpec, JSON_OPTION, option } from '../command.js';
import { formatTable } from '../format-table.js';

export const cacheStats: CommandSpec<{ zero?: boolean }> = {
  usage: 'stats [cache]',
  summary: "show this machine's hits and misses, and a cache's size",
  options: [option('-z, --zero', 'set the counts to zero'), JSON_OPTION],
  async run(invocation, [address]) {
    const cache = await openChosenCache(invocation, address);
    const root = cache.settings['cache.directory'];
    if (invocation.options.zero) zeroStatistics(root);
    const counters = readStatistics(root);
    const { kept, unlisted } = await cache.maintain({ dryRun: true });
    const [hits, misses] = [countsOf('hit', counters), countsOf('miss', counters)];
    const { 'saved-seconds': savedSeconds = 0, 'installed-bytes': installed = 0, 'packed-bytes': packed } = counters;
    const compression = packed ? Number((installed / packed).toFixed(2)) : null;

    const section = (title: string, counts: Record<string, number>): string[][] => [
      [title, String(Object.values(counts).reduce((sum, count) => sum + count, 0))],
      ...Object.entries(counts).map(([name, count]) => [`  ${name}`, String(count)]),
    ];
    const compiler = {
      hits: countsOf('cc hit', counters),
      misses: counters['cc miss'] ?? 0,
      uncached: countsOf('cc uncached', counters),
    };
    const compiles = [
      ...section('Compile hits', compiler.hits),
      ['Compile misses', String(compiler.misses)],
      ...section('Uncached calls', compiler.uncached),
    ];
    const size = unlisted ? { objects: null, bytes: null } : { objects: kept.length, bytes: bytesOf(kept) };
    invocation.answer(
      {
        cache: cache.label,
        ...size,
        hits,
        misses,
        compiler,
        compression,
        savedSeconds: Number(savedSeconds.toFixed(3)),
      },
      formatTable([
        ['Cache', cache.label],
        ['Size', unlisted ? 'unknown' : describeObjects(kept)],
        ...section('Hits', hits),
        ...section('Misses', misses),
        ['Compression', compression === null ? 'unknown' : `${compression} to 1`],
        ['Build time saved', formatSeconds(savedSeconds)],
        ...(Object.keys(counters).some((name) => name.startsWith('cc ')) ? compiles : []),
      ]),
    );
  },
};

function countsOf(kind: string, counters: Counters): Record<string, number> {
  const own = Object.entries(counters).filter(([name]) => name.startsWith(`${kind} `));
  return Object.fromEntries(own.map(([name, count = 0]) => [name.slice(kind.length + 1), count]));
}
