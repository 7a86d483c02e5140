import { BadArchive, type FileSink, type SparseSink } from './tree-writer.js';
import { BLOCK, numberAt, type RawEntry } from './walk-tar.js';

/** A file of which a tar holds only the parts between its holes. */
export interface SparseFile {
  name: string;
  /** The size with the holes. */
  size: number;
  /** The offset and the length of each part, in turn. Undefined if the entry's content begins with this list. */
  map: number[] | undefined;
}

/** This limit is far above the length of any real map, and a map this long still fits in memory. */
const MAX_MAP_NUMBERS = 2_000_000;

/** Describes an entry that is a sparse file, in GNU tar's old format or any of its three pax formats. */
export function sparseFileOf(name: string, { flag, header, sparseBlocks, records }: RawEntry): SparseFile | undefined {
  if (flag === 'S') {
    const lists = [header.subarray(386, 482), ...sparseBlocks.map((block) => block.subarray(0, 504))];
    return checked({ name, size: numberAt(header, 483), map: lists.flatMap(numbersIn) });
  }
  const valueOf = (key: string): string | undefined => records.findLast(([each]) => each === `GNU.sparse.${key}`)?.[1];
  const size = valueOf('realsize') ?? valueOf('size');
  if (size === undefined) return undefined;
  const file = { name: valueOf('name') ?? name, size: Number(size) };
  const major = valueOf('major') ?? '0';
  if (major === '1') return checked({ ...file, map: undefined });
  if (major !== '0') throw new BadArchive(`"${file.name}" is a sparse file of an unknown format`);
  const repeated = records.filter(([key]) => /^GNU\.sparse\.(offset|numbytes)$/.test(key)).map(([, value]) => value);
  return checked({ ...file, map: (valueOf('map')?.split(',') ?? repeated).map(Number) });
}

/** A list in the old format has fields of twelve bytes, and its unused ones are empty. */
function numbersIn(list: Buffer): number[] {
  const numbers: number[] = [];
  for (let at = 0; at < list.length && list[at] !== 0; at += 12) numbers.push(numberAt(list, at));
  return numbers;
}

function checked(file: SparseFile): SparseFile {
  const { size, map = [] } = file;
  if (map.length % 2 !== 0 || ![size, ...map].every((value) => Number.isSafeInteger(value) && value >= 0))
    throw badMap(file);
  return file;
}

function badMap({ name }: SparseFile): BadArchive {
  return new BadArchive(`the sparse file "${name}" has a damaged map`);
}

/** Returns a sink that takes the entry's content, and writes each part at its place in the file. */
export function fillHoles(file: SparseFile, sink: SparseSink): FileSink {
  const { size, map } = file;
  if (!map) return readMapFirst(file, sink);
  let [next, position, left] = [0, 0, 0];
  function advance(): void {
    while (left === 0 && next < map!.length) {
      const offset = map![next++]!;
      left = map![next++]!;
      if (offset < position || offset + left > size) throw badMap(file);
      sink.skip(offset - position);
      position = offset + left;
    }
  }
  return {
    write(chunk) {
      for (let at = 0; at < chunk.length;) {
        advance();
        if (left === 0) throw badMap(file);
        const part = chunk.subarray(at, at + left);
        sink.write(part);
        at += part.length;
        left -= part.length;
      }
    },
    end() {
      advance();
      if (left > 0) throw badMap(file);
      sink.skip(size - position);
      sink.end();
    },
  };
}

/**
 * In pax format 1.0, the content begins with lines of digits: the count of parts, and then the map. These lines are
 * padded to a whole number of blocks.
 */
function readMapFirst(file: SparseFile, sink: SparseSink): FileSink {
  const numbers: number[] = [];
  const isWhole = (): boolean => numbers.length > 2 * (numbers[0] ?? 0);
  let [taken, value] = [0, 0];
  let parts: FileSink | undefined;
  return {
    write(chunk) {
      let at = 0;
      while (!parts && at < chunk.length) {
        const byte = chunk[at++]!;
        if (!isWhole()) {
          if (byte >= 0x30 && byte <= 0x39) value = 10 * value + byte - 0x30;
          else if (byte === 0x0a && numbers.push(value) <= MAX_MAP_NUMBERS) value = 0;
          else throw badMap(file);
        }
        if (++taken % BLOCK === 0 && isWhole()) parts = fillHoles(checked({ ...file, map: numbers.slice(1) }), sink);
      }
      parts?.write(chunk.subarray(at));
    },
    end() {
      if (!parts) throw badMap(file);
      parts.end();
    },
  };
}
