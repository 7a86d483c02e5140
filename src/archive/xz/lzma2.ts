import type { FileReader } from '../file-reader.js';
import { damaged } from './damaged.js';
import { LzmaDecoder, type Window } from './lzma.js';

/** The largest dictionary that xz can write. A header may ask for more, but no match reaches further back. */
const MAX_DICTIONARY_BYTES = 1536 << 20;
const MAX_DICTIONARY_CODE = 40;

/**
 * A chunk's first byte gives its kind. Each kind of packed chunk also resets whatever the kinds listed before it reset.
 */
const CHUNK = { end: 0, storedAnew: 1, stored: 2, packed: 0x80, newState: 0xa0, newProperties: 0xc0, packedAnew: 0xe0 };

/** Decodes LZMA2, which is a series of chunks that are either stored or packed by LZMA. */
export class Lzma2Decoder {
  /** The window is reused from one block to the next, because a file may have thousands of blocks. */
  private readonly window: Window = { bytes: Buffer.alloc(0), end: 0, reach: 0 };

  /** Yields the content of one block, in buffers that the caller may change. */
  *decode(file: FileReader, dictionaryCode: number): Generator<Buffer> {
    if (dictionaryCode > MAX_DICTIONARY_CODE) throw damaged();
    const { window } = this;
    window.reach = Math.min(MAX_DICTIONARY_BYTES, (2 + (dictionaryCode & 1)) * 2 ** ((dictionaryCode >> 1) + 11));
    let lzma: LzmaDecoder | undefined;
    for (let kind, isFirst = true; (kind = file.byte()) !== CHUNK.end; isFirst = false) {
      if (kind === CHUNK.storedAnew || kind >= CHUNK.packedAnew) [window.end, lzma] = [0, undefined];
      else if (isFirst || (kind > CHUNK.stored && kind < CHUNK.packed)) throw damaged();

      const size = file.read(2).readUInt16BE() + 1 + (kind >= CHUNK.packed ? (kind & 0x1f) << 16 : 0);
      this.makeRoom(size);
      if (kind < CHUNK.packed) window.end += file.read(size).copy(window.bytes, window.end);
      else {
        const packedSize = file.read(2).readUInt16BE() + 1;
        if (kind >= CHUNK.newProperties) lzma = new LzmaDecoder(file.byte());
        else if (!lzma) throw damaged();
        else if (kind >= CHUNK.newState) lzma = new LzmaDecoder(lzma.properties);
        lzma.decode(file.read(packedSize), window, size);
      }
      yield Buffer.from(window.bytes.subarray(window.end - size, window.end));
    }
  }

  /** The window grows with the content, so a small archive with a large dictionary takes little memory. */
  private makeRoom(size: number): void {
    const { window } = this;
    if (window.end + size <= window.bytes.length) return;
    // LZMA uses the low four bits of each byte's position, so bytes are dropped in multiples of 16.
    const dropped = Math.max(0, window.end - window.reach) & ~15;
    const kept = window.end - dropped;
    const wanted = Math.min(4 * kept, 1.25 * window.reach) + (4 << 20);
    const bytes = wanted > window.bytes.length ? Buffer.alloc(wanted) : window.bytes;
    window.bytes.copy(bytes, 0, dropped, window.end);
    [window.bytes, window.end] = [bytes, kept];
  }
}
