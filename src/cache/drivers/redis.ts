import { Readable } from 'node:stream';
import { RESP_TYPES } from '@redis/client';
import { messageOf, NeedyError } from '../../base/errors.js';
import { JobPool } from '../../base/job-pool.js';
import { formatSize, parseDuration, parseSize } from '../../base/units.js';
import * as fs from '../../host/fs.js';
import { isPassingFault, withRetries } from '../../net/retries.js';
import { Watchdog } from '../../net/watchdog.js';
import {
  type CacheDriver,
  type DriverSetup,
  type ObjectKey,
  ObjectTooLarge,
  transferAllowanceMs,
  unlisted,
  WriteDenied,
} from '../driver.js';
import { explainCertificateAlert } from './client-certificate.js';
import { connectionOf } from './redis-connection.js';
import { RedisConnections } from './redis-connections.js';
import { spillToDisk } from './spill-to-disk.js';

/** Redis holds each object in memory, and so does its client. */
const DEFAULTS = { ttl: '30d', 'max-object-size': '64MB' };

const ADVICE = [
  'Redis expires each object after the cache\'s "ttl".',
  'To bound its size, set "maxmemory" and "maxmemory-policy allkeys-lru" on the server.',
];

/** The server is starting, is running a script, has lost its master, or has no connection to spare. */
const PASSING_REPLY = /^(Socket closed|LOADING|BUSY|MASTERDOWN|ERR max number of clients)/;
/** The user may not write, or the server is a replica, is full, can't save, or lacks replicas. It still answers reads. */
const REFUSED_WRITE = /^(NOPERM|READONLY|OOM|MISCONF|NOREPLICAS)/;
/** A server that has paused its writes still answers reads, and a hit should not wait for it. */
const EXTENSION_WAIT_MS = 250;

/**
 * Only a few objects of this size or more are transferred at once, so that many transfers need no more memory than a
 * few do.
 */
const LARGE_FROM_BYTES = 4 << 20;
const largeTransfers = new JobPool(2);

function inTurn<T>(bytes: number, transfer: () => Promise<T>): Promise<T> {
  return bytes < LARGE_FROM_BYTES ? transfer() : largeTransfers.run(transfer);
}

type Send = <T>(command: (string | Buffer)[], bytes?: number) => Promise<T>;

export function redisDriver(setup: DriverSetup): CacheDriver {
  const { limits } = setup;
  const options = { ...DEFAULTS, ...setup.options };
  const [ttlMs, maxBytes] = [parseDuration(options.ttl)!, parseSize(options['max-object-size'])!];
  const pool = new RedisConnections(connectionOf(setup));

  async function connected<T>(work: (send: Send) => Promise<T>): Promise<T> {
    const lease = pool.take();
    const { client } = lease;
    let unanswered = 0;
    const patiently = <R>(reply: Promise<R>, bytes = 0): Promise<R> =>
      new Watchdog(limits.idleTimeoutMs + transferAllowanceMs(bytes), limits.signal).during(reply);
    try {
      if (!client.isOpen) await patiently(client.connect());
      const result = await work((command, bytes) => {
        unanswered++;
        const reply = client.sendCommand<never>(command, { typeMapping: { [RESP_TYPES.BLOB_STRING]: Buffer } });
        return patiently(
          reply.finally(() => unanswered--),
          bytes,
        );
      });
      // A command that the server holds back would hold up all later ones.
      if (unanswered === 0) pool.giveBack(lease);
      else client.destroy();
      return result;
    } catch (error) {
      if (client.isOpen) client.destroy();
      if (/^(MOVED|ASK|CLUSTERDOWN) /.test(messageOf(error)))
        throw new NeedyError('cache', 'it is part of a Redis Cluster', {
          hint: 'use plain servers, and "shards" to spread the objects',
        });
      if (!/^(NOAUTH|WRONGPASS)/.test(messageOf(error))) throw explainCertificateAlert(lease.alert ?? error);
      throw new NeedyError('cache', 'it refuses the credentials', { hint: 'check its username and password' });
    }
  }
  const perform = <T>(work: (send: Send) => Promise<T>): Promise<T> =>
    withRetries(
      limits,
      () => connected(work),
      (error) => isPassingFault(error) || PASSING_REPLY.test(messageOf(error)),
    );

  function get(key: ObjectKey): Promise<Readable | undefined> {
    return perform(async (send) => {
      // The object's length decides the time-out, and whether the transfer must wait its turn. A reader may lack the
      // right to ask for the length, or to extend an object's life.
      const length = send<number>(['STRLEN', nameOf(key)]).catch((error: Error) =>
        error.message.startsWith('NOPERM') ? maxBytes : Promise.reject(error),
      );
      const extend = (): Promise<unknown> =>
        ttlMs > 0 && !options['read-only']
          ? send(['PEXPIRE', nameOf(key), String(ttlMs)]).catch(() => {})
          : Promise.resolve();
      const fetch = async (bytes: number): Promise<Readable | undefined> => {
        const [reply, extended] = [send<Buffer | null>(['GET', nameOf(key)], bytes), extend()];
        const content = await reply;
        await new Watchdog(EXTENSION_WAIT_MS, limits.signal).during(extended).catch(() => {});
        if (!content) return undefined;
        const inMemory = (): Readable => Readable.from([content], { objectMode: false });
        return content.length < LARGE_FROM_BYTES ? inMemory() : spillToDisk(content).catch(inMemory);
      };
      // A compile's result is held in memory in any case, so all its commands go out together, in one round trip.
      if (key.startsWith('_actions/')) return (await Promise.all([length, fetch(maxBytes)]))[1];
      const bytes = await length;
      return inTurn(bytes, () => fetch(bytes));
    });
  }

  async function set(key: ObjectKey, file: string, { replace = false } = {}): Promise<'stored' | 'exists'> {
    const { size } = fs.statSync(file);
    if (size > maxBytes) throw new ObjectTooLarge(`its ${formatSize(size)} are above the cache's max-object-size`);
    const conditions = [...(replace ? [] : ['NX']), ...(ttlMs > 0 ? ['PX', String(ttlMs)] : [])];
    try {
      const reply = await inTurn(size, async () => {
        const content = await fs.promises().readFile(file);
        return perform((send) => send(['SET', nameOf(key), content, ...conditions], size));
      });
      return reply === null ? 'exists' : 'stored';
    } catch (error) {
      if (/invalid bulk length/.test(messageOf(error)))
        throw new ObjectTooLarge("it is above the server's proto-max-bulk-len");
      throw REFUSED_WRITE.test(messageOf(error)) ? new WriteDenied(messageOf(error)) : error;
    }
  }

  return { get, set, maintain: () => unlisted(ADVICE) };
}

function nameOf(key: ObjectKey): string {
  return `needy:${key}`;
}
