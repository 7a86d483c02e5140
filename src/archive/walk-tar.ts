import { BadArchive } from './tree-writer.js';

export const BLOCK = 512;
const EMPTY_BLOCK = Buffer.alloc(BLOCK);
/** The type flags of headers that only describe the entry after them, or the whole archive. */
const EXTENSIONS = 'xgKLN';
/** tar-stream has the same limit on an extension. */
const MAX_EXTENSION_BYTES = 4 << 20;

/** The parts of an entry that tar-stream does not show. */
export interface RawEntry {
  flag: string;
  header: Buffer;
  /** The blocks that continue the map of a sparse file in GNU tar's old format. */
  sparseBlocks: Buffer[];
  /** Its pax records, in order. A key may come more than once. */
  records: [key: string, value: string][];
}

/**
 * Passes a tar on without the two things that tar-stream would take for a damaged header: the blocks that continue a
 * sparse file's map, and text after the end of the archive. `onEntry` is called before each entry is passed on.
 */
export async function* walkTar(
  input: AsyncIterable<Buffer>,
  onEntry: (entry: RawEntry) => void,
): AsyncIterable<Buffer> {
  const walker = new TarWalker(onEntry);
  // The input is read to its end even after the tar has ended, because a compressor's checksum comes last.
  for await (const chunk of input) yield* walker.pass(chunk);
  walker.end();
}

class TarWalker {
  /** The start of a header or an extension whose end has not arrived yet. */
  private held: Buffer = Buffer.alloc(0);
  /** How many bytes of content and padding come before the next header. */
  private left = 0;
  private records: RawEntry['records'] = [];
  private isAfterEnd = false;
  private isIgnoring = false;

  constructor(private readonly onEntry: (entry: RawEntry) => void) {}

  *pass(chunk: Buffer): Generator<Buffer> {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    let [start, at] = [0, 0];
    while (at < bytes.length && !this.isIgnoring) {
      if (this.left > 0) {
        const length = Math.min(this.left, bytes.length - at);
        this.left -= length;
        at += length;
        continue;
      }
      const step = this.readHeader(bytes.subarray(at));
      if (!step) break;
      at += step.kept;
      if (step.dropped === 0) continue;
      yield bytes.subarray(start, at);
      start = at += step.dropped;
    }
    this.held = bytes.subarray(this.isIgnoring ? bytes.length : at);
    if (at > start) yield bytes.subarray(start, at);
  }

  end(): void {
    if (this.left > 0 || (this.held.length > 0 && !this.isAfterEnd)) throw new BadArchive('it is cut short');
  }

  /** Returns how many bytes to pass on and how many to drop after those, or undefined if it can't go on yet. */
  private readHeader(bytes: Buffer): { kept: number; dropped: number } | undefined {
    if (bytes.length < BLOCK) return undefined;
    const header = bytes.subarray(0, BLOCK);
    if (header.equals(EMPTY_BLOCK)) {
      this.isAfterEnd = true;
      return { kept: BLOCK, dropped: 0 };
    }
    if (!isTarHeader(header)) {
      if (!this.isAfterEnd) throw new BadArchive('it is no tar, or one of its headers is damaged');
      this.isIgnoring = true;
      return undefined;
    }
    // A second tar that was appended to the first is unpacked as well.
    this.isAfterEnd = false;
    const flag = String.fromCharCode(header[156]!);
    return EXTENSIONS.includes(flag) ? this.readExtension(bytes, flag) : this.readEntry(bytes, flag);
  }

  private readExtension(bytes: Buffer, flag: string): { kept: number; dropped: number } | undefined {
    const size = checkedSize(numberAt(bytes, 124));
    if (size > MAX_EXTENSION_BYTES) throw new BadArchive('one of its headers is too long');
    const kept = BLOCK + padded(size);
    if (bytes.length < kept) return undefined;
    if (flag === 'x') this.records = readRecords(bytes.subarray(BLOCK, BLOCK + size));
    return { kept, dropped: 0 };
  }

  private readEntry(bytes: Buffer, flag: string): { kept: number; dropped: number } | undefined {
    const sparseBlocks: Buffer[] = [];
    for (let goesOn = flag === 'S' && bytes[482] !== 0; goesOn; goesOn = sparseBlocks.at(-1)![504] !== 0) {
      const start = BLOCK * (1 + sparseBlocks.length);
      if (start > MAX_EXTENSION_BYTES) throw new BadArchive('one of its headers is too long');
      if (bytes.length < start + BLOCK) return undefined;
      sparseBlocks.push(bytes.subarray(start, start + BLOCK));
    }
    const { records } = this;
    const size = checkedSize(Number(records.findLast(([key]) => key === 'size')?.[1] || numberAt(bytes, 124)));
    // Some archivers give a folder a size, but no content follows it.
    this.left = flag === '5' ? 0 : padded(size);
    this.records = [];
    this.onEntry({ flag, header: bytes.subarray(0, BLOCK), sparseBlocks, records });
    return { kept: BLOCK, dropped: BLOCK * sparseBlocks.length };
  }
}

/** Whether the bytes begin with a block that has the checksum of a tar header. */
export function isTarHeader(bytes: Buffer): boolean {
  if (bytes.length < BLOCK) return false;
  let sum = 0;
  for (let at = 0; at < BLOCK; at++) sum += at >= 148 && at < 156 ? 0x20 : bytes[at]!;
  return sum === numberAt(bytes, 148, 8);
}

/** Reads a header's number, which is in octal digits, or in binary if its top bit is set. */
export function numberAt(bytes: Buffer, start: number, length = 12): number {
  const field = bytes.subarray(start, start + length);
  if (field[0] === 0x80) return field.subarray(1).reduce((value, byte) => 256 * value + byte, 0);
  return parseInt(field.toString('latin1').replace(/^[\0 ]+/, '') || '0', 8);
}

function checkedSize(size: number): number {
  if (!Number.isSafeInteger(size) || size < 0) throw new BadArchive('one of its headers has a damaged size');
  return size;
}

function padded(size: number): number {
  return BLOCK * Math.ceil(size / BLOCK);
}

/** Each record is "LENGTH KEY=VALUE" and a newline, where the length counts the whole record. */
function readRecords(bytes: Buffer): RawEntry['records'] {
  const records: RawEntry['records'] = [];
  for (let at = 0, length; (length = parseInt(bytes.toString('latin1', at, at + 10))) > 0; at += length) {
    const [, key, value] = /^\d+ ([^=]*)=(.*)\n$/s.exec(bytes.toString('utf8', at, at + length)) ?? [];
    if (key !== undefined) records.push([key, value!]);
  }
  return records;
}
