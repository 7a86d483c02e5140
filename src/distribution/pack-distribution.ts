import { gzipMember, GzipWriter } from '../archive/gzip.js';
import { encodeHeader, END_OF_ARCHIVE, paddingAfter } from '../archive/packed-tar.js';
import type { Digest } from '../base/digest.js';
import { NeedyError } from '../base/errors.js';
import { readChunks, remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { TreeEntry } from '../host/list-tree.js';
import { type DescribedEntry, describeEntries } from './describe-tree.js';
import { digestOfManifest, type ManifestEntry } from './manifest.js';
import { type Receipt, RECEIPT_PATH, serializeReceipt } from './receipt.js';
import type { TextRelocator } from './relocate-text.js';
import { type Signature, SIGNATURE_PATH } from './signatures.js';

export interface Packing {
  /** A new path, for the files until their receipt is known. */
  scratch: string;
  /** From 0 to 9. */
  level: number;
  signal: AbortSignal;
}

/**
 * Packs files as they are described, so each is read once. The receipt that covers them must come first, and can:
 * the members of a gzip file are independent. The same tree gives the same bytes.
 */
export class Packer {
  private readonly body: GzipWriter;
  private ended: Promise<void> | undefined;

  constructor(private readonly packing: Packing) {
    this.body = new GzipWriter(packing.scratch, packing.level);
  }

  /** `bytes` is a file's content as it is packed, if that is at hand. A failure to write is thrown by `finish`. */
  async add({ path: name, file, type, mode, size, content }: DescribedEntry, bytes: Buffer | undefined): Promise<void> {
    const { body } = this;
    this.packing.signal.throwIfAborted();
    if (type === 'directory') return body.write(encodeHeader({ name: `${name}/`, type, mode, size: 0, linkname: '' }));
    if (type !== 'file') return body.write(encodeHeader({ name, type, mode: 0o777, size: 0, linkname: content }));
    body.write(encodeHeader({ name, type, mode, size, linkname: '' }));
    let packed = 0;
    for (const chunk of bytes ? [bytes] : readChunks(file)) {
      packed += chunk.length;
      body.write(chunk);
      if (body.isFull) await body.drain();
    }
    if (packed !== size)
      throw new NeedyError('workspace', `${file} changed while it was being packed`, { hint: 'run Needy again' });
    body.write(paddingAfter(size));
  }

  /** Describes and adds a whole tree, and returns its digest. */
  async addAll(listed: TreeEntry[], relocator: TextRelocator): Promise<Digest> {
    const entries: ManifestEntry[] = [];
    for (const [entry, bytes] of describeEntries(listed, relocator)) {
      entries.push(entry);
      await this.add(entry, bytes);
    }
    return digestOfManifest(entries);
  }

  /** Writes the object. It may be called again, for the same files under another receipt. */
  async write(receipt: Receipt, signature: Signature | undefined, destination: string): Promise<void> {
    const { scratch, level } = this.packing;
    if (!this.ended) this.body.write(END_OF_ARCHIVE);
    await (this.ended ??= this.body.end());
    fs.writeFileSync(destination, await gzipMember(Buffer.concat(headingEntries(receipt, signature)), level));
    for (const chunk of readChunks(scratch)) fs.appendFileSync(destination, chunk);
  }

  /** The same, for the last time. */
  finish(receipt: Receipt, signature: Signature | undefined, destination: string): Promise<void> {
    return this.write(receipt, signature, destination).finally(() => remove(this.packing.scratch));
  }
}

export function headingEntries(receipt: Receipt, signature: Signature | undefined): Buffer[] {
  return [
    ...wholeFile(RECEIPT_PATH, serializeReceipt(receipt)),
    ...(signature ? wholeFile(SIGNATURE_PATH, Buffer.from(`${JSON.stringify(signature)}\n`)) : []),
  ];
}

export function wholeFile(name: string, content: Buffer, mode = 0o644): Buffer[] {
  return [
    encodeHeader({ name, type: 'file', mode, size: content.length, linkname: '' }),
    content,
    paddingAfter(content.length),
  ];
}
