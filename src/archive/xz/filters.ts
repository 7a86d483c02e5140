import { BadArchive } from '../tree-writer.js';
import { arm, arm64, armThumb, ia64, powerPc, riscV, sparc, type Unfilter, x86 } from './branch-filters.js';
import { damaged } from './damaged.js';

export interface FilterSpec {
  id: number;
  properties: Buffer;
}

const DELTA = 3;
/** Each entry is a function that makes a filter, because the x86 filter keeps state and can't be shared. */
const BRANCH_FILTERS: Record<number, () => Unfilter> = {
  4: x86,
  5: () => powerPc,
  6: () => ia64,
  7: () => arm,
  8: () => armThumb,
  9: () => sparc,
  10: () => arm64,
  11: () => riscV,
};

/** Undoes one of the filters that xz can run before it compresses. The input's buffers may be changed. */
export function applyFilter(input: Iterable<Buffer>, { id, properties }: FilterSpec): Iterable<Buffer> {
  if (id === DELTA) {
    if (properties.length !== 1) throw damaged();
    return undoDelta(input, properties[0]! + 1);
  }
  const makeFilter = BRANCH_FILTERS[id];
  if (!makeFilter) throw new BadArchive(`its xz data uses a filter of an unknown kind (${id})`);
  if (properties.length !== 0 && properties.length !== 4) throw damaged();
  return undoBranches(input, makeFilter(), properties.length === 0 ? 0 : properties.readInt32LE());
}

/** Each byte was stored as its difference from the byte that came `distance` before it. */
function* undoDelta(input: Iterable<Buffer>, distance: number): Generator<Buffer> {
  const history = new Uint8Array(256);
  let position = 0;
  for (const chunk of input) {
    for (let at = 0; at < chunk.length; at++, position = (position + 1) & 0xff)
      chunk[at] = history[position] = chunk[at]! + history[(position - distance) & 0xff]!;
    yield chunk;
  }
}

/** An instruction may lie across two chunks, so the bytes that the filter leaves are held for the next chunk. */
function* undoBranches(input: Iterable<Buffer>, unfilter: Unfilter, address: number): Generator<Buffer> {
  let held = Buffer.alloc(0);
  for (const chunk of input) {
    const bytes = Buffer.concat([held, chunk]);
    const done = unfilter(bytes, address);
    address = (address + done) | 0;
    held = bytes.subarray(done);
    yield bytes.subarray(0, done);
  }
  yield held;
}
