import { digestOf } from '../base/digest.js';
import { writeBuildRecord } from '../cache/build-records.js';
import { distributionObject, type Key } from '../cache/object-keys.js';
import type { Delivery } from '../cache/tiers.js';
import { type Receipt, serializeReceipt } from './receipt.js';

/**
 * Records that this machine built an object, if the deliveries show that the local cache has just stored the object.
 * Returns whether a record was written.
 */
export function recordBuild(
  deliveries: Delivery[],
  key: Key,
  { receipt, origins, seconds = 0 }: { receipt: Receipt; origins: string[]; seconds?: number },
): boolean {
  const root = deliveries.find(({ cache, outcome }) => cache.localRoot && outcome === 'stored')?.cache.localRoot;
  if (root)
    writeBuildRecord(root, distributionObject(key), { seconds, origins, receipt: digestOf(serializeReceipt(receipt)) });
  return root !== undefined;
}
