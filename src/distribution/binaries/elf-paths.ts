import { readAt } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { openElf } from './elf-file.js';

const PT_LOAD = 1;
const PT_DYNAMIC = 2;
const SHT_DYNSYM = 11;
const DT_STRTAB = 5;
const DT_STRSZ = 10;
/** DT_RPATH and DT_RUNPATH. */
const RUN_PATH_TAGS = [15, 29];
const DT_NEEDED = 1;
const DT_SONAME = 14;

export interface ElfPath {
  role: 'run-path' | 'needed';
  /** Where the string is in the file. */
  position: number;
  value: string;
  /** How many bytes may be overwritten, the terminator included. */
  room: number;
}

/**
 * Reads the run paths and needed libraries of an ELF file. Returns an empty list if the file is not ELF, or is damaged.
 */
export function readElfPaths(descriptor: number): ElfPath[] {
  try {
    return parse(descriptor);
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  }
}

function parse(descriptor: number): ElfPath[] {
  const elf = openElf((position, length) => readAt(descriptor, position, length));
  if (!elf) return [];
  const { isWide, word, long, table } = elf;
  const segments = elf.segments().map((entry) => ({
    type: word(entry, 0),
    position: long(entry, 4, 8),
    address: long(entry, 8, 16),
    size: long(entry, 16, 32),
  }));
  const dynamic = segments.find(({ type }) => type === PT_DYNAMIC);
  if (!dynamic) return [];
  const tags = table(dynamic.position, dynamic.size, isWide ? 16 : 8).map(
    (entry) => [long(entry, 0, 0), long(entry, 4, 8)] as const,
  );
  const valuesOf = (...wanted: number[]): number[] =>
    tags.filter(([tag]) => wanted.includes(tag)).map(([, value]) => value);

  const [address = -1] = valuesOf(DT_STRTAB);
  const home = segments.find((at) => at.type === PT_LOAD && address >= at.address && address < at.address + at.size);
  if (!home) return [];
  const start = address - home.address + home.position;
  const strings = readAt(descriptor, start, valuesOf(DT_STRSZ)[0] ?? 0);

  // A linker may store a symbol name such as "lib" as the tail of a run path, and that tail must not be overwritten.
  const symbols = elf
    .sections()
    .filter((section) => word(section, 4) === SHT_DYNSYM)
    .flatMap((section) => table(long(section, 16, 24), long(section, 20, 32), isWide ? 24 : 16));
  const names = [...valuesOf(DT_SONAME), ...symbols.map((symbol) => word(symbol, 0))];
  const paths = valuesOf(DT_NEEDED, ...RUN_PATH_TAGS);

  return [...new Set(paths)].flatMap((offset) => {
    const end = offset < strings.length ? strings.indexOf(0, offset) : -1;
    if (end < 0) return [];
    // When Meson installs a file, it shortens the run path and leaves the rest of the old path behind the terminator.
    // Those bytes are free to use.
    const nextEnd = strings.indexOf(0, end + 1);
    const last = nextEnd > 0 && strings.subarray(end + 1, nextEnd).includes('/') ? nextEnd : end;
    const limit = [...names, ...paths.filter((other) => other !== offset)].reduce(
      (least, name) => (name >= offset && name < least ? name : least),
      last + 1,
    );
    const role = valuesOf(DT_NEEDED).includes(offset) ? 'needed' : 'run-path';
    return { role, position: start + offset, value: strings.toString('utf8', offset, end), room: limit - offset };
  });
}

/** Overwrites a path in place. Returns false, and writes nothing, if the new value doesn't fit. */
export function writeElfPath(descriptor: number, found: ElfPath, value: string): boolean {
  if (Buffer.byteLength(value) >= found.room) return false;
  const bytes = Buffer.alloc(found.room);
  bytes.write(value);
  fs.writeSync(descriptor, bytes, 0, bytes.length, found.position);
  return true;
}
