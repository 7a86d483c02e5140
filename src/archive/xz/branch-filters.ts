// Machine code compresses better when its calls name absolute addresses, because all calls to one function then look
// alike. xz can make that change for several processors, and these functions make the addresses relative again.

/** Changes the bytes in place, given the address of the first. Returns how many bytes it has finished with. */
export type Unfilter = (bytes: Buffer, address: number) => number;

export function x86(): Unfilter {
  const isNear = (topByte: number): boolean => topByte === 0 || topByte === 0xff;
  // The mask records which of the last few bytes looked like a call or a jump, but were left unchanged.
  let mask = 0;
  let previous: number | undefined;
  return (bytes, address) => {
    let at = 0;
    for (; at + 5 <= bytes.length; at++) {
      if ((bytes[at]! & 0xfe) !== 0xe8) continue;
      const gap = previous === undefined ? Infinity : (address + at - previous) >>> 0;
      previous = address + at;
      if (gap > 5) mask = 0;
      else for (let step = 0; step < gap; step++) mask = (mask & 0x77) << 1;

      const topByte = bytes[at + 4]!;
      if (!isNear(topByte) || mask >> 1 > 4 || mask >> 1 === 3) {
        mask |= isNear(topByte) ? 0x11 : 0x01;
        continue;
      }
      const next = address + at + 5;
      let target = (bytes.readInt32LE(at + 1) - next) | 0;
      const shift = 24 - 8 * (32 - Math.clz32(mask >> 1));
      if (mask !== 0 && isNear((target >>> shift) & 0xff)) target = ((target ^ (2 ** (shift + 8) - 1)) - next) | 0;
      bytes.writeInt32LE((target << 7) >> 7, at + 1);
      mask = 0;
      at += 4;
    }
    return at;
  };
}

/** Makes a filter for a processor whose instructions all have four bytes. */
function wordFilter(order: 'LE' | 'BE', convert: (word: number, address: number) => number): Unfilter {
  return (bytes, address) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = 0;
    for (; at + 4 <= bytes.length; at += 4)
      view.setInt32(at, convert(view.getInt32(at, order === 'LE'), (address + at) | 0), order === 'LE');
    return at;
  };
}

export const powerPc = wordFilter('BE', (word, address) =>
  (word & 0xfc000003) === 0x48000001 ? 0x48000001 | (((word & 0x03fffffc) - address) & 0x03fffffc) : word,
);

export const arm = wordFilter('LE', (word, address) =>
  word >>> 24 === 0xeb ? 0xeb000000 | ((word - ((address + 8) >>> 2)) & 0xffffff) : word,
);

export const sparc = wordFilter('BE', (word, address) =>
  word >>> 22 === 0x100 || word >>> 22 === 0x1ff
    ? 0x40000000 | ((((word - (address >>> 2)) << 9) >> 9) & 0x3fffffff)
    : word,
);

export const arm64 = wordFilter('LE', (word, address) => {
  if (word >>> 26 === 0x25) return 0x94000000 | ((word - (address >>> 2)) & 0x03ffffff);
  // The other instruction is ADRP, which is changed only if its page lies within 512 MiB.
  const page = ((word >>> 29) & 3) | ((word >>> 3) & 0x1ffffc);
  if (word >>> 31 !== 1 || (word & 0x1f000000) !== 0x10000000 || (page + 0x20000) & 0x1c0000) return word;
  const target = page - (address >>> 12);
  return (word & 0x9000001f) | ((target & 3) << 29) | ((target & 0x3fffc) << 3) | (-(target & 0x20000) & 0xe00000);
});

export function armThumb(bytes: Buffer, address: number): number {
  let at = 0;
  for (; at + 4 <= bytes.length; at += 2) {
    const high = bytes.readUInt16LE(at);
    const low = bytes.readUInt16LE(at + 2);
    if (high >> 11 !== 0x1e || low >> 11 !== 0x1f) continue;
    const target = (((high & 0x7ff) << 11) | (low & 0x7ff)) - ((address + at + 4) >>> 1);
    bytes.writeUInt16LE(0xf000 | ((target >> 11) & 0x7ff), at);
    bytes.writeUInt16LE(0xf800 | (target & 0x7ff), at + 2);
    at += 2;
  }
  return at;
}

/** For each template of a bundle from 16 up, a bit for each of its three slots that may hold a branch. */
const IA64_BRANCH_SLOTS = [4, 4, 6, 6, 0, 0, 7, 7, 4, 4, 0, 0, 4, 4, 0, 0];

export function ia64(bytes: Buffer, address: number): number {
  let at = 0;
  for (; at + 16 <= bytes.length; at += 16) {
    const slots = bytes[at]! & 16 ? IA64_BRANCH_SLOTS[bytes[at]! & 15]! : 0;
    for (let slot = 0; slot < 3; slot++) {
      if (!((slots >> slot) & 1)) continue;
      const firstBit = 5 + 41 * slot;
      const [start, shift] = [at + (firstBit >> 3), BigInt(firstBit & 7)];
      const field = BigInt(bytes.readUIntLE(start, 6));
      const instruction = field >> shift;
      if (((instruction >> 37n) & 15n) !== 5n || ((instruction >> 9n) & 7n) !== 0n) continue;
      const stored = ((instruction >> 13n) & 0xfffffn) | (((instruction >> 36n) & 1n) << 20n);
      const target = stored - BigInt((address + at) >>> 4);
      const bits = ((target & 0xfffffn) << 13n) | ((target & 0x100000n) << 16n);
      bytes.writeUIntLE(Number((field & ~(0x8fffffn << (13n + shift))) | (bits << shift)), start, 6);
    }
  }
  return at;
}

export function riscV(bytes: Buffer, address: number): number {
  let at = 0;
  while (at + 8 <= bytes.length) {
    const word = bytes.readInt32LE(at);
    if ((word & 0xdff) === 0xef) at += undoRiscVJump(bytes, at, address + at);
    else if ((word & 0x7f) === 0x17) at += undoRiscVPair(bytes, at, address + at);
    else at += 2;
  }
  return at;
}

/** Restores a JAL instruction, and returns how many bytes to move on. */
function undoRiscVJump(bytes: Buffer, at: number, address: number): number {
  const target = (((bytes[at + 1]! & 0xf0) << 13) | (bytes.readUInt16BE(at + 2) << 1)) - address;
  const bits = (target & 0xff000) | ((target & 0x800) << 9) | ((target & 0x7fe) << 20) | ((target & 0x100000) << 11);
  bytes.writeInt32LE((bytes.readInt32LE(at) & 0xfff) | bits, at);
  return 4;
}

/** Restores an AUIPC instruction and the one that uses its result, and returns how many bytes to move on. */
function undoRiscVPair(bytes: Buffer, at: number, address: number): number {
  const first = bytes.readInt32LE(at);
  if (first & 0xe80) {
    // The original bytes happened to look like a filtered pair, so the encoder swapped them into this form.
    const second = bytes.readInt32LE(at + 4);
    if (((first << 8) ^ (second - 3)) & 0xf8003) return 6;
    bytes.writeInt32LE(0x117 | (second << 12), at);
    bytes.writeInt32LE((first & 0xfffff000) | (second >>> 20), at + 4);
  } else {
    const register = first >>> 27;
    if (((first - 0x3117) << 18) >>> 0 >= (register & 0x1d)) return 4;
    const target = bytes.readInt32BE(at + 4) - address;
    bytes.writeInt32LE(0x17 | (register << 7) | ((target + 0x800) & 0xfffff000), at);
    bytes.writeInt32LE((first >>> 12) | (target << 20), at + 4);
  }
  return 8;
}
