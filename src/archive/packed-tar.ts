import { messageOf } from '../base/errors.js';
import { gunzipMembers } from './gzip.js';
import type { Chunks } from './read-tar.js';
import { BadArchive, type FileSink } from './tree-writer.js';

// Distributions have a tar reader and writer of their own, since tar-stream's stream for each entry takes longer than
// writing the file. They know only what a distribution holds. Source archives go through tar-stream.

const BLOCK = 512;
const TYPES = { file: '0', link: '1', symlink: '2', directory: '5' } as const;
const TYPE_NAMES = new Map(Object.entries(TYPES).map(([name, flag]) => [flag.charCodeAt(0), name]));
/** Far above the longest path that a file system takes. */
const MAX_EXTENSION_BYTES = 1 << 16;
/** The largest size that fits in a header's eleven octal digits. */
const MAX_PLAIN_SIZE = 8 ** 11 - 1;

export interface Header {
  name: string;
  type: string;
  mode: number;
  size: number;
  linkname: string;
}

export const END_OF_ARCHIVE = Buffer.alloc(2 * BLOCK);

export function paddingAfter(size: number): Buffer {
  return END_OF_ARCHIVE.subarray(0, (BLOCK - (size % BLOCK)) % BLOCK);
}

/**
 * Encodes an entry's header, with no time or owner. If a name or the size doesn't fit, a pax header comes first and
 * holds it.
 */
export function encodeHeader({ name, type, mode, size, linkname }: Header & { type: keyof typeof TYPES }): Buffer {
  const fits = (text: string): boolean => text.length <= 100 && Buffer.byteLength(text) === text.length;
  if (fits(name) && fits(linkname) && size <= MAX_PLAIN_SIZE) return ustar(name, TYPES[type], mode, size, linkname);
  const records = Buffer.from(
    paxRecord('path', name) + paxRecord('size', String(size)) + (linkname && paxRecord('linkpath', linkname)),
  );
  const own = ustar(name, TYPES[type], mode, size <= MAX_PLAIN_SIZE ? size : 0, linkname);
  return Buffer.concat([
    ustar('PaxHeader', 'x', 0o644, records.length, ''),
    records,
    paddingAfter(records.length),
    own,
  ]);
}

/** A pax record begins with its own length, and that length includes its own digits. */
function paxRecord(key: string, value: string): string {
  const rest = Buffer.byteLength(` ${key}=${value}\n`);
  return `${rest + String(rest + String(rest).length).length} ${key}=${value}\n`;
}

function ustar(name: string, flag: string, mode: number, size: number, linkname: string): Buffer {
  const block = Buffer.allocUnsafe(BLOCK).fill(0);
  const octal = (value: number, digits: number): string => `${value.toString(8).padStart(digits, '0')}\0`;
  block.write(name, 0, 100);
  block.write(`${octal(mode, 7)}0000000\x000000000\0${octal(size, 11)}00000000000\0        ${flag}`, 100, 'latin1');
  block.write(linkname, 157, 100);
  block.write('ustar\x0000', 257, 'latin1');
  let sum = 0;
  for (let index = 0; index < 265; index++) sum += block[index]!;
  block.write(octal(sum, 6), 148, 'latin1');
  return block;
}

/**
 * Reads a tar from chunks of any size. The headers' checksums are not verified, because the receipt covers every field
 * that Needy uses.
 */
export class TarReader {
  private header: Buffer = Buffer.alloc(0);
  private extension: Partial<Header> = {};
  private sink: FileSink | undefined;
  private left = 0;
  private padding = 0;
  private isEnded = false;
  private surplus = 0;

  constructor(private readonly visit: (header: Header) => FileSink | undefined) {}

  write(chunk: Buffer): void {
    for (let at = 0; at < chunk.length;) {
      const wanted = this.isEnded ? Infinity : this.left || this.padding || BLOCK - this.header.length;
      const length = Math.min(wanted, chunk.length - at);
      if (this.isEnded) {
        if ((this.surplus += length) > MAX_EXTENSION_BYTES) throw new BadArchive('it goes on after its end');
      } else if (this.left > 0) {
        this.sink?.write(chunk.subarray(at, at + length));
        if ((this.left -= length) === 0) this.sink?.end();
      } else if (this.padding > 0) this.padding -= length;
      else if (length === BLOCK) this.begin(chunk, at);
      else {
        this.header = Buffer.concat([this.header, chunk.subarray(at, at + length)]);
        if (this.header.length === BLOCK) this.begin(this.header, 0);
      }
      at += length;
    }
  }

  end(): void {
    if (!this.isEnded) throw new BadArchive('it is cut short');
  }

  private begin(bytes: Buffer, at: number): void {
    const text = (start: number, length: number): string => {
      let end = at + start;
      while (end < at + start + length && bytes[end] !== 0) end++;
      return bytes.toString('utf8', at + start, end);
    };
    const [name, flag] = [text(0, 100), bytes[at + 156]!];
    const prefix = bytes[at + 262] === 0 ? text(345, 155) : '';
    this.header = END_OF_ARCHIVE.subarray(0, 0);
    if (name === '' && flag === 0) return void (this.isEnded = true);
    const header: Header = {
      name: prefix ? `${prefix}/${name}` : name,
      type: TYPE_NAMES.get(flag) ?? 'other',
      mode: parseInt(text(100, 8), 8),
      size: parseInt(text(124, 12), 8),
      linkname: text(157, 100),
      ...this.extension,
    };
    if (!Number.isSafeInteger(header.size) || header.size < 0 || !(header.mode >= 0))
      throw new BadArchive('it is not a tar');
    this.extension = {};
    [this.left, this.padding] = [header.size, (BLOCK - (header.size % BLOCK)) % BLOCK];
    this.sink =
      flag === 0x78
        ? collect(header, MAX_EXTENSION_BYTES, (records) => (this.extension = readPax(records)))
        : this.visit(header);
    if (this.left === 0) this.sink?.end();
  }
}

function readPax(records: Buffer): Partial<Header> {
  const found: Partial<Header> = {};
  for (let rest = records; rest.length > 0;) {
    const length = parseInt(rest.toString('latin1', 0, 8));
    const [, key, value = ''] = /^\d+ ([^=]+)=(.*)\n$/s.exec(rest.toString('utf8', 0, length)) ?? [];
    if (key === undefined) throw new BadArchive('it has a malformed header');
    if (key === 'path') found.name = value;
    else if (key === 'linkpath') found.linkname = value;
    else if (key === 'size') found.size = Number(value);
    rest = rest.subarray(length);
  }
  return found;
}

export function collect(
  { name, size }: Pick<Header, 'name' | 'size'>,
  limit: number,
  use: (bytes: Buffer) => void,
): FileSink {
  if (size > limit) throw new BadArchive(`"${name}" is too large`);
  const chunks: Buffer[] = [];
  return { write: (chunk) => void chunks.push(chunk), end: () => use(Buffer.concat(chunks)) };
}

/** Like `readTar`, for the archives that Needy packs. */
export async function readPacked(input: Chunks, visit: (header: Header) => FileSink | undefined): Promise<void> {
  const reader = new TarReader(visit);
  try {
    for await (const chunk of gunzipMembers(input)) reader.write(chunk);
  } catch (error) {
    throw /^(Z_|ERR_BUFFER_TOO_LARGE)/.test(String((error as NodeJS.ErrnoException).code))
      ? new BadArchive(messageOf(error))
      : error;
  }
  reader.end();
}
