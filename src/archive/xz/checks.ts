import { createHash } from 'node:crypto';
import zlib from 'node:zlib';
import { BadArchive } from '../tree-writer.js';

export interface Check {
  update(bytes: Buffer): unknown;
  /** The bytes that the file must hold after the block. */
  digest(): Buffer;
}

const CHECKS: Record<number, () => Check> = {
  0: () => ({ update: () => {}, digest: () => Buffer.alloc(0) }),
  1: crc32,
  4: crc64,
  10: () => createHash('sha256'),
};

/** Starts the checksum of one block, of the kind that the stream's header names. */
export function startCheck(id: number): Check {
  const start = CHECKS[id];
  if (!start) throw new BadArchive(`its xz data has a checksum of an unknown kind (${id})`);
  return start();
}

function crc32(): Check {
  let value = 0;
  return { update: (bytes) => (value = zlib.crc32(bytes, value)), digest: () => littleEndian(value) };
}

// The 64 bits are kept as two halves, since arithmetic on a BigInt is many times slower.
const [LOW_TABLE, HIGH_TABLE] = [new Int32Array(256), new Int32Array(256)];
for (let byte = 0; byte < 256; byte++) {
  let value = BigInt(byte);
  for (let bit = 0; bit < 8; bit++) value = (value >> 1n) ^ (value & 1n ? 0xc96c5795d7870f42n : 0n);
  LOW_TABLE[byte] = Number(value & 0xffffffffn);
  HIGH_TABLE[byte] = Number(value >> 32n);
}

function crc64(): Check {
  const halves = Int32Array.of(-1, -1);
  return {
    update(bytes) {
      let low = halves[0]!;
      let high = halves[1]!;
      for (let at = 0; at < bytes.length; at++) {
        const index = (low ^ bytes[at]!) & 0xff;
        low = LOW_TABLE[index]! ^ ((low >>> 8) | (high << 24));
        high = HIGH_TABLE[index]! ^ (high >>> 8);
      }
      halves[0] = low;
      halves[1] = high;
    },
    digest: () => Buffer.concat([littleEndian(~halves[0]!), littleEndian(~halves[1]!)]),
  };
}

function littleEndian(word: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(word | 0);
  return bytes;
}
