import { readAt } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { type ElfFile, openElf } from './elf-file.js';

const SHT_DYNAMIC = 6;
const SHT_GNU_VERDEF = 0x6ffffffd;
const SHT_GNU_VERNEED = 0x6ffffffe;
const DT_NEEDED = 1;
const DT_SONAME = 14;
const DT_RPATH = 15;
const DT_RUNPATH = 29;
/** Marks a symbol version that is needed only weakly. The loader accepts a library that lacks that version. */
const VER_FLG_WEAK = 2;

/** What a program or shared library needs from the loader, and what it offers to other files. */
export interface ElfLibraries {
  /** The word size and processor. A file can load a library only if both have the same `machine`. */
  machine: string;
  soname: string | undefined;
  /** The libraries that the file loads, each with the symbol versions that the file needs from that library. */
  needed: Map<string, string[]>;
  /** The symbol versions that the file defines. */
  versions: string[];
  runPaths: string[];
}

/**
 * Reads which libraries an ELF file needs and what it offers. Returns undefined if the file is not ELF, or is damaged.
 */
export function readElfLibraries(file: string): ElfLibraries | undefined {
  const descriptor = fs.openSync(file, 'r');
  try {
    const read = (position: number, length: number): Buffer => readAt(descriptor, position, length);
    const elf = openElf(read);
    return elf && parse(elf, read);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

function parse(elf: ElfFile, read: (position: number, length: number) => Buffer): ElfLibraries {
  const { isWide, word, long } = elf;
  const header = read(0, 20);
  const half = (bytes: Buffer, at: number): number => bytes[header[5] === 1 ? 'readUInt16LE' : 'readUInt16BE'](at);
  const sections = elf.sections();
  const contentOf = (section: Buffer | undefined): Buffer =>
    section ? read(long(section, 16, 24), long(section, 20, 32)) : Buffer.alloc(0);
  const sectionOf = (type: number): Buffer | undefined => sections.find((section) => word(section, 4) === type);

  const dynamic = sectionOf(SHT_DYNAMIC);
  const strings = contentOf(dynamic && sections[word(dynamic, isWide ? 40 : 24)]);
  const textAt = (offset: number): string => strings.toString('utf8', offset, strings.indexOf(0, offset));
  const tags = dynamic ? elf.table(long(dynamic, 16, 24), long(dynamic, 20, 32), isWide ? 16 : 8) : [];
  const textsOf = (...wanted: number[]): string[] =>
    tags.filter((tag) => wanted.includes(long(tag, 0, 0))).map((tag) => textAt(long(tag, 4, 8)));

  /** Splits a chain of version records. Each record holds the distance to the next record, and the last holds 0. */
  function chain(start: Buffer, nextAt: number): Buffer[] {
    const records: Buffer[] = [];
    for (let rest = start; rest.length > 0; rest = rest.subarray(word(rest, nextAt) || rest.length)) records.push(rest);
    return records;
  }

  const needed = new Map(textsOf(DT_NEEDED).map((name): [string, string[]] => [name, []]));
  for (const record of chain(contentOf(sectionOf(SHT_GNU_VERNEED)), 12)) {
    const versions = chain(record.subarray(word(record, 8)), 12).filter((each) => !(half(each, 4) & VER_FLG_WEAK));
    needed.get(textAt(word(record, 4)))?.push(...versions.map((each) => textAt(word(each, 8))));
  }
  return {
    machine: `${isWide ? 64 : 32}-${half(header, 18)}`,
    soname: textsOf(DT_SONAME)[0],
    needed,
    versions: chain(contentOf(sectionOf(SHT_GNU_VERDEF)), 16).map((record) => textAt(word(record, word(record, 12)))),
    runPaths: textsOf(DT_RPATH, DT_RUNPATH).flatMap((text) => text.split(':')),
  };
}
