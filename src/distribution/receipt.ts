import validate from '#validators/receipt';
import { canonicalJson } from '../base/canonical-json.js';
import { type Digest, digestOf } from '../base/digest.js';
import type { Key, KeyHash } from '../cache/object-keys.js';
import { ObjectRejected } from '../cache/rejection.js';

export const RECEIPT_FORMAT = 1;
export const RECEIPT_PATH = '.needy/receipt.json';

export const MAX_RECEIPT_BYTES = 16 << 20;

export interface Receipt {
  format: typeof RECEIPT_FORMAT;
  platform: string;
  architecture: string;
  hash: KeyHash;
  inputs: object;
  digest: Digest;
  relocations: { text: string[]; binary: string[] };
  /**
   * Set if nothing changed under this build or under those of its dependencies, and its use of the system was observed.
   * Needy 0.1.0 made neither check, and wrote no such field.
   */
  checked?: true | undefined;
  system?: SystemInputs | undefined;
}

/** What a build took from the system without declaring it. */
export interface SystemInputs {
  /** The names of the libraries and headers. */
  undeclared: string[];
  /** What a machine must have to use the build. The requirements of its dependencies are among them. */
  requirements: Requirement[];
}

export interface Requirement {
  /** A library for the loader, a library for `-l`, a header, or a file by its whole path. */
  kind: 'soname' | 'link' | 'header' | 'file';
  name: string;
  /** Where the build found it, if that is no standard folder. */
  folder?: string;
  /** For a soname: the word size and processor, and the symbol versions that are needed. */
  machine?: string;
  versions?: string[];
}

export function hashInputs(inputs: object): KeyHash {
  return digestOf(canonicalJson(inputs)) as string as KeyHash;
}

export function serializeReceipt(receipt: Receipt): Buffer {
  return Buffer.from(`${JSON.stringify(JSON.parse(canonicalJson(receipt)), null, 2)}\n`);
}

/** Reads the receipt of an object that a cache holds under the key, or of one that came by another way. */
export function parseReceipt(bytes: Buffer, key: Key | undefined): Receipt {
  let receipt: Receipt;
  let hash: KeyHash;
  try {
    receipt = JSON.parse(bytes.toString('utf8')) as Receipt;
    hash = hashInputs(receipt.inputs ?? {});
  } catch {
    throw new ObjectRejected('damaged', 'its receipt is not valid JSON');
  }
  if (receipt.format > RECEIPT_FORMAT) {
    throw new ObjectRejected('newer-format', `a newer Needy wrote it, in format ${receipt.format}`);
  }
  if (!validate(receipt) || hash !== receipt.hash) throw new ObjectRejected('damaged', 'its receipt is not valid');
  if (key && (hash !== key.hash || receipt.platform !== key.platform || receipt.architecture !== key.architecture)) {
    throw new ObjectRejected('mismatched', 'it was built for another key');
  }
  return receipt;
}

/** For files that need no relocating. */
export function plainReceipt({ platform, architecture, hash }: Key, inputs: object, digest: Digest): Receipt {
  return {
    format: RECEIPT_FORMAT,
    platform,
    architecture,
    hash,
    inputs,
    digest,
    relocations: { text: [], binary: [] },
  };
}
