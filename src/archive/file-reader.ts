import { readAt } from '../host/files.js';
import * as fs from '../host/fs.js';
import { BadArchive } from './tree-writer.js';

/** Reads an archive from front to back, for a decoder that needs to know exactly where each part of it ends. */
export class FileReader {
  position = 0;
  private readonly descriptor: number;

  constructor(file: string) {
    this.descriptor = fs.openSync(file, 'r');
  }

  /** Returns the next bytes without moving past them. Near the end of the file there may be fewer. */
  peek(length: number): Buffer {
    return readAt(this.descriptor, this.position, length);
  }

  /** Returns exactly that many bytes, or throws if the file ends first. */
  read(length: number): Buffer {
    const bytes = this.peek(length);
    if (bytes.length < length) throw new BadArchive('it is cut short');
    this.position += length;
    return bytes;
  }

  byte(): number {
    return this.read(1)[0]!;
  }

  isAt(magic: Buffer): boolean {
    return this.peek(magic.length).equals(magic);
  }

  /** Yields the rest of the file, moving past each chunk. */
  *chunks(length = 1 << 16): Generator<Buffer> {
    for (let chunk; (chunk = this.peek(length)).length > 0;) {
      this.position += chunk.length;
      yield chunk;
    }
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}
