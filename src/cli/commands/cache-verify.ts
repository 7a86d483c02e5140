import path from 'node:path';
import { JobPool, settleAll } from '../../base/job-pool.js';
import { counted } from '../../base/units.js';
import { ObjectUnreadable } from '../../cache/driver.js';
import { REJECTIONS } from '../../cache/rejection.js';
import { NAMESPACE_OPTION, openChosenCache } from '../cache-options.js';
import { type CommandSpec, JSON_OPTION, option } from '../command.js';

const READS_AT_ONCE = 4;

export const cacheVerify: CommandSpec<{ namespace?: string; repair?: boolean }> = {
  usage: 'verify [cache]',
  summary: 'read every object, and list the damaged ones',
  options: [option('--repair', 'remove them, so that the next build stores good ones'), NAMESPACE_OPTION, JSON_OPTION],
  async run(invocation, [address]) {
    const { verifyObject } = await import('../../distribution/verify-object.js');
    const { namespace, repair = false } = invocation.options;
    const cache = await openChosenCache(invocation, address);
    if (repair) cache.requireWritable();
    const { kept } = await cache.maintainListed({ prefix: namespace, dryRun: true });
    const pool = new JobPool(READS_AT_ONCE);

    const damaged: { key: string; reason: string; message: string }[] = [];
    // An unreadable object may be sound, and only closed to this user, so --repair leaves it alone.
    const unreadable: { key: string; message: string }[] = [];
    await cache.each(async (driver) => {
      const check = async ({ key }: (typeof kept)[number]): Promise<void> => {
        invocation.context.signal.throwIfAborted();
        const fault = await verifyObject(driver, key).catch((error: unknown) => {
          if (!(error instanceof ObjectUnreadable)) throw error;
          unreadable.push({ key, message: error.message });
        });
        if (!fault || REJECTIONS[fault.reason].replacedBy === 'none') return;
        damaged.push({ key, reason: fault.reason, message: fault.message });
        if (repair) await driver.maintain({ prefix: path.posix.dirname(key), maxEntries: 0 });
      };
      await settleAll(kept.map((object) => pool.run(() => check(object))));
    });

    const verdict =
      damaged.length === 0
        ? unreadable.length === 0 && 'all good'
        : `${damaged.length} damaged${repair ? ' and removed' : '; --repair removes them'}`;
    const lines = [
      ...damaged.map(({ key, message }) => `${key}: ${message}`).sort(),
      ...unreadable.map(({ key, message }) => `${key}: cannot be read: ${message}`).sort(),
      [
        `${cache.label}: ${counted(kept.length, 'object')}`,
        unreadable.length > 0 && `${unreadable.length} unreadable`,
        verdict,
      ]
        .filter(Boolean)
        .join(', '),
    ];
    invocation.answer(
      {
        cache: cache.label,
        objects: kept.length,
        damaged,
        ...(unreadable.length > 0 && { unreadable }),
        repaired: repair,
      },
      lines,
    );
    if ((damaged.length > 0 && !repair) || unreadable.length > 0) invocation.fail();
  },
};
