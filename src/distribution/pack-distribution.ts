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
  /** An unused path, where the packed files wait until their receipt is known. */
  scratch: string;
  /** The gzip compression level, from 0 to 9. */
  level: number;
  signal: AbortSignal;
}

/**
 * Packs a distribution while its files are being described, so each file is read only once. The receipt must come first
 * but is known last, so it is put in front afterwards as a gzip member of its own. The same tree always gives the same
 * bytes.
 */
export class Packer {
  private readonly body: GzipWriter;
  private ended: Promise<void> | undefined;

  constructor(private readonly packing: Packing) {
    this.body = new GzipWriter(packing.scratch, packing.level);
  }

  /**
   * Adds one entry. `bytes` is the file's content to pack, or undefined to read the file from disk. If writing fails,
   * the error is thrown later, by `finish`.
   */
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

  /** Writes the object to `destination`. It may be called again, to write the same files with another receipt. */
  async write(receipt: Receipt, signature: Signature | undefined, destination: string): Promise<void> {
    const { scratch, level } = this.packing;
    if (!this.ended) this.body.write(END_OF_ARCHIVE);
    await (this.ended ??= this.body.end());
    fs.writeFileSync(destination, await gzipMember(Buffer.concat(headingEntries(receipt, signature)), level));
    for (const chunk of readChunks(scratch)) fs.appendFileSync(destination, chunk);
  }

  /** Writes the object as `write` does, and then removes the scratch file. The packer can't be used afterwards. */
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
