import stream from 'node:stream';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { CHUNK_BYTES } from '../host/files.js';
import * as fs from '../host/fs.js';

/** This many members keep Node's thread pool busy while the main thread prepares the next member. */
const MEMBERS_IN_FLIGHT = 6;
/** Far larger than any member that Needy writes. */
const MAX_MEMBER_BYTES = 32 << 20;
/**
 * A gzip header with no time, and with one extra field, "ND". The field's four bytes come next, and give the member's
 * length.
 */
const MEMBER_START = Buffer.from('1f8b08040000000000ff08004e440400', 'hex');
const PLAIN_HEADER_BYTES = 10;

function gunzip(input: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  // An error reaches the reader through the stream itself.
  return stream.pipeline(input, zlib.createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
}

/** Like `gunzip`, but members that state their length are inflated ahead, in parallel. */
export async function* gunzipMembers(input: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const chunks = input[Symbol.asyncIterator]();
  const inflating: Promise<Buffer>[] = [];
  let held: Buffer = Buffer.alloc(0);
  async function gather(wanted: number): Promise<boolean> {
    const parts = [held];
    let length = held.length;
    for (let next; length < wanted && !(next = await chunks.next()).done; length += next.value.length)
      parts.push(next.value);
    if (parts.length > 1) held = Buffer.concat(parts);
    return length >= wanted;
  }
  async function* rest(): AsyncIterable<Buffer> {
    yield held;
    for (let next; !(next = await chunks.next()).done;) yield next.value;
  }

  for (let count = 0; await gather(MEMBER_START.length + 4); count++) {
    const length = held.subarray(0, MEMBER_START.length).equals(MEMBER_START)
      ? held.readUInt32LE(MEMBER_START.length)
      : 0;
    if (length <= MEMBER_START.length || length > MAX_MEMBER_BYTES || !(await gather(length))) break;
    if (held.readUInt32LE(length - 4) > MAX_MEMBER_BYTES) break;
    // If zlib's buffer can hold the whole output, the thread pool finishes a member without waiting for the main
    // thread.
    const chunkSize = Math.min(CHUNK_BYTES, held.readUInt32LE(length - 4)) + 1024;
    inflating.push(promisify(zlib.gunzip)(held.subarray(0, length), { chunkSize, maxOutputLength: MAX_MEMBER_BYTES }));
    inflating.at(-1)!.catch(() => {}); // The error is thrown when this member is awaited.
    held = held.subarray(length);
    // The first members are yielded at once, so that a caller who needs only the beginning doesn't wait for later
    // members.
    if (count < 2 || inflating.length >= MEMBERS_IN_FLIGHT) yield await inflating.shift()!;
  }
  for (const member of inflating) yield await member;
  if (held.length > 0) yield* gunzip(rest());
}

/** Compresses bytes into one gzip member that states its own length, as `gunzipMembers` expects. */
export async function gzipMember(content: Buffer, level: number): Promise<Buffer> {
  const plain = await promisify(zlib.gzip)(content, { level, chunkSize: content.length + 1024 });
  const member = Buffer.concat([MEMBER_START, Buffer.alloc(4), plain.subarray(PLAIN_HEADER_BYTES)]);
  member.writeUInt32LE(member.length, MEMBER_START.length);
  return member;
}

/** Compresses to a new file in members of a fixed size, in parallel. The bytes do not depend on how the input was cut. */
export class GzipWriter {
  private readonly members: Promise<Buffer>[] = [];
  private readonly spare: Buffer[] = [];
  private block: Buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  private filled = 0;
  private failure: Error | undefined;

  constructor(
    private readonly file: string,
    private readonly level: number,
  ) {}

  /** Whether to `drain` before writing more. */
  get isFull(): boolean {
    return this.members.length >= MEMBERS_IN_FLIGHT;
  }

  write(chunk: Buffer): void {
    for (let offset = 0; offset < chunk.length && !this.failure;) {
      const copied = chunk.copy(this.block, this.filled, offset);
      offset += copied;
      if ((this.filled += copied) === CHUNK_BYTES) this.compress();
    }
  }

  async drain(to = MEMBERS_IN_FLIGHT - 1): Promise<void> {
    while (this.members.length > to) {
      try {
        fs.appendFileSync(this.file, await this.members.shift()!);
      } catch (error) {
        this.failure ??= error as Error;
      }
    }
  }

  /** Writes the rest of the file. If any earlier write failed, throws the first error. */
  async end(): Promise<void> {
    if (this.filled > 0) this.compress();
    await this.drain(0);
    if (this.failure) throw this.failure;
  }

  private compress(): void {
    const { block } = this;
    this.members.push(gzipMember(block.subarray(0, this.filled), this.level).finally(() => this.spare.push(block)));
    [this.block, this.filled] = [this.spare.pop() ?? Buffer.allocUnsafe(CHUNK_BYTES), 0];
  }
}
