import zlib from 'node:zlib';
import type { FileReader } from '../file-reader.js';
import { BadArchive } from '../tree-writer.js';
import { startCheck } from './checks.js';
import { damaged } from './damaged.js';
import { applyFilter, type FilterSpec } from './filters.js';
import { Lzma2Decoder } from './lzma2.js';

// Needy has an xz decoder of its own, because the decoders on npm either lack some of the format's checks and filters,
// or compile or download code when they are installed. The format is described in "The .xz File Format" 1.2.

const MAGIC = Buffer.from('\xfd7zXZ\0', 'latin1');
const PADDING = Buffer.alloc(4);
const LZMA2 = 0x21;

interface BlockHeader {
  packedSize: number | undefined;
  size: number | undefined;
  /** The filters that the encoder ran before LZMA2, in that order. */
  filters: FilterSpec[];
  dictionaryCode: number;
}

/** What the index at the end of a stream says of a block. */
type BlockRecord = [unpaddedSize: number, size: number];

/** Decodes each stream of an xz file and verifies its checksums. Whatever follows the last stream is ignored. */
export function* unxz(file: FileReader): Generator<Buffer> {
  const decoder = new Lzma2Decoder();
  while (file.isAt(MAGIC)) {
    file.read(MAGIC.length);
    const flags = verified(file.read(2), file.read(4));
    if (flags[0] !== 0) throw damaged();
    const records: BlockRecord[] = [];
    // The index begins with a zero, where a block has the size of its header.
    while (file.peek(1)[0] !== 0) records.push(yield* decodeBlock(file, decoder, flags[1]!));
    verifyFooter(file, verifyIndex(file, records), flags);
    while (file.isAt(PADDING)) file.read(PADDING.length);
  }
}

function* decodeBlock(file: FileReader, decoder: Lzma2Decoder, checkId: number): Generator<Buffer, BlockRecord> {
  const start = file.position;
  const header = readBlockHeader(file);
  const dataStart = file.position;
  const check = startCheck(checkId);
  let size = 0;
  const unfiltered: Iterable<Buffer> = decoder.decode(file, header.dictionaryCode);
  for (const chunk of header.filters.reduceRight(applyFilter, unfiltered)) {
    check.update(chunk);
    size += chunk.length;
    yield chunk;
  }
  const [packedSize, length] = [file.position - dataStart, file.position - start];
  if ((header.packedSize ?? packedSize) !== packedSize || (header.size ?? size) !== size) throw damaged();
  if (file.read(-length & 3).some(Boolean)) throw damaged();
  const digest = check.digest();
  if (!file.read(digest.length).equals(digest)) throw new BadArchive('its xz data does not match its own checksum');
  return [length + digest.length, size];
}

function readBlockHeader(file: FileReader): BlockHeader {
  const bytes = verified(file.read(4 * (file.peek(1)[0] ?? 1)), file.read(4));
  let at = 1;
  const byte = (): number => {
    if (at >= bytes.length) throw damaged();
    return bytes[at++]!;
  };
  const flags = byte();
  const packedSize = flags & 0x40 ? readNumber(byte) : undefined;
  const size = flags & 0x80 ? readNumber(byte) : undefined;
  const filters = Array.from({ length: (flags & 3) + 1 }, (): FilterSpec => {
    const [id, length] = [readNumber(byte), readNumber(byte)];
    return { id, properties: bytes.subarray(at, (at += length)) };
  });
  const last = filters.pop()!;
  if (flags & 0x3c || last.id !== LZMA2 || last.properties.length !== 1) throw damaged();
  return { packedSize, size, filters, dictionaryCode: last.properties[0]! };
}

/** Compares the index with the blocks that were read, which shows a lost block. Returns the size of the index. */
function verifyIndex(file: FileReader, records: BlockRecord[]): number {
  const numbers = Buffer.from([0, records.length, ...records.flat()].flatMap(encodeNumber));
  const expected = Buffer.concat([numbers, PADDING.subarray(0, -numbers.length & 3)]);
  if (!verified(file.read(expected.length), file.read(4)).equals(expected)) throw damaged();
  return expected.length + 4;
}

function verifyFooter(file: FileReader, indexSize: number, flags: Buffer): void {
  const checksum = file.read(4);
  const footer = verified(file.read(6), checksum);
  const isRight = 4 * (footer.readUInt32LE() + 1) === indexSize && footer.subarray(4).equals(flags);
  if (!isRight || file.read(2).toString('latin1') !== 'YZ') throw damaged();
}

function verified(bytes: Buffer, checksum: Buffer): Buffer {
  if (zlib.crc32(bytes) !== checksum.readUInt32LE()) throw damaged();
  return bytes;
}

/** A number has seven bits in each byte, the lowest first. A byte's top bit says that another follows. */
function readNumber(byte: () => number): number {
  const first = byte();
  return first < 128 ? first : first - 128 + 128 * readNumber(byte);
}

function encodeNumber(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...encodeNumber(Math.floor(value / 128))];
}
