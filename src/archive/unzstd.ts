import { ZSTDDecoder } from 'zstddec/stream';
import { CHUNK_BYTES } from '../host/files.js';
import type { FileReader } from './file-reader.js';
import type { Chunks } from './read-tar.js';
import { BadArchive } from './tree-writer.js';

// The package holds the reference decoder, compiled to WebAssembly. Its own wrapper never looks at the decoder's
// errors, so this file calls the decoder directly, and package.json holds the package at one version.

interface Decoder {
  memory: { buffer: ArrayBuffer };
  malloc(bytes: number): number;
  ZSTD_createDCtx(): number;
  /** Returns 0 at the end of a frame, and a negative number for an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

declare const WebAssembly: { Instance: new (module: unknown, imports: object) => { exports: Decoder } };

const FRAME_MAGIC = 0xfd2fb528;
/** The lowest four bits may have any value. */
const SKIPPABLE_MAGIC = 0x184d2a50;
/** The decoder's limit on a frame's window until it is told otherwise. `zstd --long=28` goes beyond it. */
const DEFAULT_WINDOW_LIMIT = 2 ** 27 + 1;
/** The largest window that a 32-bit decoder can keep, and the byte by which a frame's header asks for it. */
const MAX_WINDOW = { bytes: 2 ** 30, descriptor: (30 - 10) << 3 };
const TOO_LARGE = 'its zstd data needs a window of more than 1 GiB';
const ERRORS: Record<number, string> = {
  16: TOO_LARGE,
  22: 'its zstd data does not match its own checksum',
  32: 'its zstd data needs a dictionary',
  64: 'there is too little memory for its zstd window',
};

let compiled: Promise<unknown> | undefined;

/** Decodes each frame of a zstd file and verifies its checksum. Whatever follows the last frame is ignored. */
export async function* unzstd(file: FileReader): Chunks {
  // Each archive has an instance of its own, because an instance never gives memory back.
  const imports = { env: { emscripten_notify_memory_growth: (): void => {} } };
  const decoder = new WebAssembly.Instance(await (compiled ??= compile()), imports).exports;
  const context = decoder.ZSTD_createDCtx();
  raiseWindowLimit(decoder, context);
  const [input, output] = [new SharedBuffer(decoder), new SharedBuffer(decoder)];

  while (isAtFrame(file)) {
    let chunk = file.peek(1 << 16);
    let allowed = narrowWindow(chunk) ? MAX_WINDOW.bytes : Infinity;
    input.fill(chunk);
    for (let status = 1; status !== 0;) {
      if (input.used === chunk.length) {
        file.position += chunk.length;
        input.fill((chunk = file.peek(1 << 16)));
      }
      output.reset(CHUNK_BYTES);
      status = decoder.ZSTD_decompressStream(context, output.address, input.address);
      if (status < 0) throw new BadArchive(ERRORS[-status] ?? 'its zstd data is damaged');
      if (status > 0 && chunk.length === 0 && output.used === 0) throw new BadArchive('it is cut short');
      if ((allowed -= output.used) < 0) throw new BadArchive(TOO_LARGE);
      yield output.take();
    }
    file.position += input.used;
  }
}

function compile(): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const wrapper = new ZSTDDecoder();
    wrapper._init = ({ module }: { module: unknown }): void => resolve(module);
    wrapper.init().catch(reject);
  });
}

/** The package leaves out the function that sets this limit, so the limit is found in the new context by its value. */
function raiseWindowLimit(decoder: Decoder, context: number): void {
  const words = new Uint32Array(decoder.memory.buffer, context);
  words[words.indexOf(DEFAULT_WINDOW_LIMIT)] = MAX_WINDOW.bytes;
}

function isAtFrame(file: FileReader): boolean {
  const start = file.peek(4);
  return (
    start.length === 4 && (start.readUInt32LE() === FRAME_MAGIC || (start.readUInt32LE() & ~15) === SKIPPABLE_MAGIC)
  );
}

/**
 * `tar | zstd --long=31` asks for a window of 2 GiB, however small the tar is. A smaller window gives the same bytes
 * until it is full, so the header is changed to ask for the largest one possible. Returns whether it was changed.
 */
function narrowWindow(frame: Buffer): boolean {
  const hasDescriptor = frame.length > 5 && frame.readUInt32LE() === FRAME_MAGIC && (frame[4]! & 0x20) === 0;
  if (!hasDescriptor || frame[5]! <= MAX_WINDOW.descriptor) return false;
  frame[5] = MAX_WINDOW.descriptor;
  return true;
}

/** A buffer in the decoder's memory. It begins with the three words that describe it: its data, size and position. */
class SharedBuffer {
  readonly address: number;
  private readonly data: number;

  constructor(private readonly decoder: Decoder) {
    this.address = decoder.malloc(12 + CHUNK_BYTES);
    this.data = this.address + 12;
  }

  /** How many bytes the decoder has read from the buffer, or written to it. */
  get used(): number {
    return this.memory().readUInt32LE(this.address + 8);
  }

  reset(size: number): void {
    [this.data, size, 0].forEach((word, index) => this.memory().writeUInt32LE(word, this.address + 4 * index));
  }

  fill(bytes: Buffer): void {
    this.memory().set(bytes, this.data);
    this.reset(bytes.length);
  }

  take(): Buffer {
    return Buffer.from(this.memory().subarray(this.data, this.data + this.used));
  }

  /** A view can't be kept, because it becomes empty when the memory grows. */
  private memory(): Buffer {
    return Buffer.from(this.decoder.memory.buffer);
  }
}
