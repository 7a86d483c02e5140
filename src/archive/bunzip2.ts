import bitIterator, { type Bits } from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { CHUNK_BYTES } from '../host/files.js';
import type { FileReader } from './file-reader.js';
import { BadArchive } from './tree-writer.js';

/** The decoder can't wait for input, so a whole block must be read before it starts. No block is longer than this. */
const MAX_BLOCK_BYTES = 1 << 20;

/**
 * Decodes a bzip2 file one block at a time. The package's own stream decodes all its input at once, which could exhaust
 * memory, because a kilobyte of input can stand for a gigabyte.
 */
export function* bunzip2(file: FileReader): Generator<Buffer> {
  const chunks = file.chunks();
  const held: Buffer[] = [];
  let [received, isEnded] = [0, false];
  function gather(until: number): void {
    while (!isEnded && received < until) {
      const next = chunks.next();
      if (next.done) isEnded = true;
      else if (next.value.length > 0) received += held[held.push(next.value) - 1]!.length;
    }
  }
  function take(): Buffer {
    if (held.length === 0) throw new BadArchive('it is cut short');
    return held.shift()!;
  }

  gather(MAX_BLOCK_BYTES);
  const bits = bitIterator(take);
  // Parallel compressors write several streams, one after another.
  for (let size: number | undefined = bzip2.header(bits); size; size = nextHeader(bits)) {
    const table = new Int32Array(100_000 * size);
    for (let checksum: number | null = 0; checksum !== null;) {
      const output = new Output();
      checksum = bzip2.decompress(bits, output.add, table, table.length, checksum);
      yield* output.chunks();
      gather(bits.bytesRead + MAX_BLOCK_BYTES);
    }
  }
}

/**
 * Reads the header of a further stream. Like bzip2, ignores any other bytes at the end, since BSD tar pads its output
 * with zeros.
 */
function nextHeader(bits: Bits): number | undefined {
  try {
    return bzip2.header(bits);
  } catch {
    return undefined;
  }
}

class Output {
  private readonly full: Buffer[] = [];
  private last = Buffer.allocUnsafe(CHUNK_BYTES);
  private filled = 0;

  readonly add = (byte: number): void => {
    this.last[this.filled++] = byte;
    if (this.filled < CHUNK_BYTES) return;
    this.full.push(this.last);
    [this.last, this.filled] = [Buffer.allocUnsafe(CHUNK_BYTES), 0];
  };

  chunks(): Buffer[] {
    return [...this.full, this.last.subarray(0, this.filled)];
  }
}
