import { createHash } from 'node:crypto';
import path from 'node:path';
import type { CacheDriver, ObjectKey } from '../cache/driver.js';
import { parseObjectKey } from '../cache/object-keys.js';
import { ObjectRejected } from '../cache/rejection.js';
import { readDistribution } from './read-distribution.js';

/**
 * Reads a whole object, and returns what is wrong with it. Returns undefined if the object is good or no longer exists.
 */
export async function verifyObject(driver: CacheDriver, name: ObjectKey): Promise<ObjectRejected | undefined> {
  const content = await driver.get(name);
  // S3 gives the same answer for a missing object and for an object that may not be read. A listing tells them apart.
  if (!content && (await driver.maintain({ prefix: path.posix.dirname(name), dryRun: true })).kept.length > 0) {
    throw new Error(`${name} is listed, but may not be read`);
  }
  if (!content) return undefined;
  const expected = parseObjectKey(name);
  try {
    if ('key' in expected) return void (await readDistribution(content, expected.key));
    const hash = createHash(expected.checksum.algorithm);
    for await (const chunk of content) hash.update(chunk as Buffer);
    return hash.digest('hex') === expected.checksum.hex
      ? undefined
      : new ObjectRejected('damaged', 'its checksum is wrong');
  } catch (error) {
    if (error instanceof ObjectRejected) return error;
    throw error;
  } finally {
    content.destroy();
  }
}
