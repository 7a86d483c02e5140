// The package has no types for these parts, so package.json holds it at one version.
declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export interface Bits {
    bytesRead: number;
  }
  export default function bitIterator(nextChunk: () => Buffer): Bits;
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  import type { Bits } from 'unbzip2-stream/lib/bit_iterator.js';

  const bzip2: {
    /** Returns the size of the stream's blocks, in hundreds of kilobytes. */
    header(bits: Bits): number;
    /** Decodes one block, and returns the stream's checksum so far, or null at its end. */
    decompress(
      bits: Bits,
      add: (byte: number) => void,
      table: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
