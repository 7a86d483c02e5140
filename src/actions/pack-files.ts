import { gzipMember } from '../archive/gzip.js';
import { END_OF_ARCHIVE } from '../archive/packed-tar.js';
import { compareText } from '../base/canonical-json.js';
import { digestOf } from '../base/digest.js';
import type { Key } from '../cache/object-keys.js';
import { digestOfManifest } from '../distribution/manifest.js';
import { headingEntries, wholeFile } from '../distribution/pack-distribution.js';
import { plainReceipt, type Receipt, serializeReceipt } from '../distribution/receipt.js';
import { type SigningKey, signReceipt } from '../distribution/signatures.js';
import type { ActionFiles } from './action-store.js';

/** Packs an action's files into a distribution in memory, and signs it if there is a key. */
export async function packFiles(
  key: Key,
  inputs: object,
  files: ActionFiles,
  signingKey: SigningKey | undefined,
  level: number,
): Promise<{ packed: Buffer; receipt: Receipt }> {
  const sorted = [...files].sort(([a], [b]) => compareText(a, b));
  const digest = digestOfManifest(
    sorted.map(([name, { mode, bytes }]) => ({ path: name, type: 'file', mode, content: digestOf(bytes) })),
  );
  const receipt = plainReceipt(key, inputs, digest);
  const signature = signingKey && signReceipt(serializeReceipt(receipt), signingKey);
  const tar = [
    ...headingEntries(receipt, signature),
    ...sorted.flatMap(([name, { mode, bytes }]) => wholeFile(name, bytes, mode)),
    END_OF_ARCHIVE,
  ];
  return { packed: await gzipMember(Buffer.concat(tar), level), receipt };
}
