import { damaged } from './damaged.js';

/** The latest output, from which matches are copied. */
export interface Window {
  bytes: Buffer;
  end: number;
  /** How far back a match may begin. */
  reach: number;
}

// Each bit is decoded with a probability that adapts to the bits before it. All probabilities lie in one table, and
// these constants say where each group of them begins.
const STATES = 12;
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + STATES * 16;
const IS_NOT_LATEST = IS_REPEAT + STATES;
const IS_NOT_SECOND = IS_NOT_LATEST + STATES;
const IS_NOT_THIRD = IS_NOT_SECOND + STATES;
const IS_LONG_REPEAT = IS_NOT_THIRD + STATES;
const DISTANCE_SLOT = IS_LONG_REPEAT + STATES * 16;
const NEAR_DISTANCE = DISTANCE_SLOT + 4 * 64;
const FAR_DISTANCE = NEAR_DISTANCE + 128;
const MATCH_LENGTH = FAR_DISTANCE + 16;
const LENGTH_GROUP = 2 + 128 + 128 + 256;
const REPEAT_LENGTH = MATCH_LENGTH + LENGTH_GROUP;
const LITERAL = REPEAT_LENGTH + LENGTH_GROUP;

/** The state sums up the last few symbols. Below this value, the latest of them was a literal. */
const AFTER_MATCH = 7;
const MIN_MATCH = 2;
const SIGN = 1 << 31;

/** Decodes the packed chunks of LZMA2. What it has learnt from one chunk is used for the next. */
export class LzmaDecoder {
  private readonly contextBits: number;
  private readonly literalMask: number;
  private readonly positionMask: number;
  private readonly probabilities: Uint16Array;
  /** The four latest distances, each less one. */
  private readonly distances = new Uint32Array(4);
  private state = 0;

  private input: Buffer = Buffer.alloc(0);
  private consumed = 0;
  // These two are unsigned in the format. They are held as signed 32-bit numbers, which V8 computes with much faster.
  private range = 0;
  private code = 0;

  constructor(readonly properties: number) {
    const [context, literal, position] = [properties % 9, Math.floor(properties / 9) % 5, Math.floor(properties / 45)];
    if (context + literal > 4 || position > 4) throw damaged();
    this.contextBits = context;
    this.literalMask = (1 << literal) - 1;
    this.positionMask = (1 << position) - 1;
    this.probabilities = new Uint16Array(LITERAL + (0x300 << (context + literal))).fill(1024);
  }

  /** Adds exactly `size` bytes to the window, which must have room for them. */
  decode(input: Buffer, window: Window, size: number): void {
    if (input.length < 5 || input[0] !== 0) throw damaged();
    [this.input, this.consumed, this.range, this.code] = [input, 5, -1, input.readInt32BE(1)];
    const { bytes, reach } = window;
    const end = window.end + size;
    for (let at = window.end; at < end;) {
      const position = at & this.positionMask;
      if (this.bit(IS_MATCH + this.state * 16 + position) === 0) {
        bytes[at] = this.literal(bytes, at);
        at++;
        continue;
      }
      const stop = at + (this.bit(IS_REPEAT + this.state) === 0 ? this.match(position) : this.repeat(position));
      const distance = this.distances[0]! + 1;
      if (distance > at || distance > reach || stop > end) throw damaged();
      for (; at < stop; at++) bytes[at] = bytes[at - distance]!;
    }
    if (this.consumed !== input.length || this.code !== 0) throw damaged();
    window.end = end;
  }

  private literal(bytes: Buffer, at: number): number {
    const { state, contextBits } = this;
    const previous = at > 0 ? bytes[at - 1]! : 0;
    const group = LITERAL + 0x300 * (((at & this.literalMask) << contextBits) + (previous >> (8 - contextBits)));
    let symbol = 1;
    if (state >= AFTER_MATCH) {
      // The byte that would have continued the match predicts each bit, until the first bit that differs from it.
      for (let predicted = bytes[at - this.distances[0]! - 1]!; symbol < 0x100; predicted <<= 1) {
        const expected = (predicted >> 7) & 1;
        symbol = (symbol << 1) | this.bit(group + ((1 + expected) << 8) + symbol);
        if ((symbol & 1) !== expected) break;
      }
    }
    while (symbol < 0x100) symbol = (symbol << 1) | this.bit(group + symbol);
    this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
    return symbol & 0xff;
  }

  /** Reads a match at a new distance, and returns its length. */
  private match(position: number): number {
    const length = this.length(MATCH_LENGTH, position);
    const slot = this.highFirst(DISTANCE_SLOT + 64 * Math.min(length - MIN_MATCH, 3), 6);
    let distance = slot;
    if (slot >= 4) {
      const bits = (slot >> 1) - 1;
      distance = (2 | (slot & 1)) << bits;
      distance |=
        slot < 14
          ? this.lowFirst(NEAR_DISTANCE + distance - slot, bits)
          : (this.evenBits(bits - 4) << 4) | this.lowFirst(FAR_DISTANCE, 4);
    }
    this.makeLatest(distance, 3);
    this.state = this.state < AFTER_MATCH ? 7 : 10;
    return length;
  }

  /** Reads a match at one of the four latest distances, and returns its length. */
  private repeat(position: number): number {
    const { state } = this;
    if (this.bit(IS_NOT_LATEST + state) === 1) {
      const which = this.bit(IS_NOT_SECOND + state) === 0 ? 1 : 2 + this.bit(IS_NOT_THIRD + state);
      this.makeLatest(this.distances[which]!, which);
    } else if (this.bit(IS_LONG_REPEAT + state * 16 + position) === 0) {
      this.state = state < AFTER_MATCH ? 9 : 11;
      return 1;
    }
    this.state = state < AFTER_MATCH ? 8 : 11;
    return this.length(REPEAT_LENGTH, position);
  }

  private makeLatest(distance: number, replaced: number): void {
    const { distances } = this;
    for (let index = replaced; index > 0; index--) distances[index] = distances[index - 1]!;
    distances[0] = distance;
  }

  private length(group: number, position: number): number {
    if (this.bit(group) === 0) return MIN_MATCH + this.highFirst(group + 2 + 8 * position, 3);
    if (this.bit(group + 1) === 0) return MIN_MATCH + 8 + this.highFirst(group + 130 + 8 * position, 3);
    return MIN_MATCH + 16 + this.highFirst(group + 258, 8);
  }

  /** Reads a number from its highest bit down. The bits so far choose the probability of the next. */
  private highFirst(group: number, bits: number): number {
    let node = 1;
    for (let left = bits; left > 0; left--) node = (node << 1) | this.bit(group + node);
    return node - (1 << bits);
  }

  private lowFirst(group: number, bits: number): number {
    let value = 0;
    for (let index = 0, node = 1; index < bits; index++) {
      node = (node << 1) | this.bit(group + node);
      value |= (node & 1) << index;
    }
    return value;
  }

  /** Reads bits for which 0 and 1 are equally likely. */
  private evenBits(bits: number): number {
    let value = 0;
    for (let left = bits; left > 0; left--) {
      this.range = (this.range >>> 1) | 0;
      value <<= 1;
      if ((this.code ^ SIGN) >= (this.range ^ SIGN)) {
        this.code = (this.code - this.range) | 0;
        value |= 1;
      }
      this.refill();
    }
    return value;
  }

  private bit(index: number): number {
    const probability = this.probabilities[index]!;
    const bound = Math.imul(this.range >>> 11, probability);
    let bit = 0;
    // Flipping the sign bits makes this the comparison of two unsigned numbers.
    if ((this.code ^ SIGN) < (bound ^ SIGN)) {
      this.range = bound;
      this.probabilities[index] = probability + ((2048 - probability) >> 5);
    } else {
      this.range = (this.range - bound) | 0;
      this.code = (this.code - bound) | 0;
      this.probabilities[index] = probability - (probability >> 5);
      bit = 1;
    }
    this.refill();
    return bit;
  }

  /** Damaged input may be read past its end. That gives zeros, and `decode` refuses the chunk afterwards. */
  private refill(): void {
    if (this.range >>> 24 !== 0) return;
    this.range <<= 8;
    this.code = (this.code << 8) | this.input[this.consumed++]!;
  }
}
