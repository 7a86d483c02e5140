import { readAt } from '../../host/files.js';
import { type ElfFile, openElf } from './elf-file.js';

export const PT = { LOAD: 1, DYNAMIC: 2, INTERP: 3, NOTE: 4, PHDR: 6, GNU_PROPERTY: 0x6474e553 };
export const DT = { NULL: 0, NEEDED: 1, STRTAB: 5, STRSZ: 10, SONAME: 14, RPATH: 15, RUNPATH: 29, FLAGS_1: 0x6ffffffb };

/** A field's offset and size in the 32-bit layout, and then in the 64-bit layout. */
type Field = readonly [at32: number, bytes32: number, at64: number, bytes64: number];

const HEADER = {
  type: [16, 2, 16, 2],
  machine: [18, 2, 18, 2],
  segmentsAt: [28, 4, 32, 8],
  sectionsAt: [32, 4, 40, 8],
  segmentCount: [44, 2, 56, 2],
} as const;
const SEGMENT = {
  type: [0, 4, 0, 4],
  flags: [24, 4, 4, 4],
  position: [4, 4, 8, 8],
  address: [8, 4, 16, 8],
  physicalAddress: [12, 4, 24, 8],
  size: [16, 4, 32, 8],
  memorySize: [20, 4, 40, 8],
  alignment: [28, 4, 48, 8],
} as const;
const SECTION = {
  type: [4, 4, 4, 4],
  address: [12, 4, 16, 8],
  position: [16, 4, 24, 8],
  size: [20, 4, 32, 8],
} as const;
const TAG = { type: [0, 4, 0, 8], value: [4, 4, 8, 8] } as const;

/** An entry of one of the file's tables. Setting a field changes `bytes`, which the caller can then write to the file. */
type Entry<Layout> = { -readonly [Name in keyof Layout]: number } & { bytes: Buffer };
export type Segment = Entry<typeof SEGMENT>;
export type Section = Entry<typeof SECTION>;
export type Tag = Entry<typeof TAG>;

/** The tables of an ELF file that the loader reads, in a form that can be edited. Damage throws RangeError. */
export class ElfImage {
  readonly header: Entry<typeof HEADER>;
  readonly segments: Segment[];
  readonly sections: Section[];
  /** The segment that lists the libraries to load. A statically linked program may have none. */
  readonly dynamic: Segment | undefined;
  /** The entries of the dynamic segment, without the empty entry that ends them. */
  readonly tags: Tag[];
  readonly isWide: boolean;
  private readonly isLittle: boolean;

  /** Returns undefined for a file that is not ELF. */
  static open(descriptor: number): ElfImage | undefined {
    const file = openElf((position, length) => readAt(descriptor, position, length));
    return file && new ElfImage(descriptor, file);
  }

  private constructor(
    readonly descriptor: number,
    file: ElfFile,
  ) {
    const start = readAt(descriptor, 0, file.isWide ? 64 : 52);
    this.isWide = file.isWide;
    this.isLittle = start[5] === 1;
    this.header = this.entry(start, HEADER);
    this.segments = file.segments().map((bytes) => this.entry(bytes, SEGMENT));
    this.sections = file.sections().map((bytes) => this.entry(bytes, SECTION));
    this.dynamic = this.segments.find(({ type }) => type === PT.DYNAMIC);
    const slots = this.dynamic ? file.table(this.dynamic.position, this.dynamic.size, this.tagBytes) : [];
    const tags = slots.map((bytes) => this.entry(bytes, TAG));
    const end = tags.findIndex(({ type }) => type === DT.NULL);
    this.tags = end < 0 ? tags : tags.slice(0, end);
  }

  get tagBytes(): number {
    return this.isWide ? 16 : 8;
  }

  tagsOf(...types: number[]): Tag[] {
    return this.tags.filter(({ type }) => types.includes(type));
  }

  newTag(type: number): Tag {
    return Object.assign(this.entry(Buffer.alloc(this.tagBytes), TAG), { type });
  }

  newSegment(type: number): Segment {
    return Object.assign(this.entry(Buffer.alloc(this.isWide ? 56 : 32), SEGMENT), { type });
  }

  /** Reads the table of strings in which tags such as DT_NEEDED give an offset. */
  readStrings(): Buffer {
    const address = this.tagsOf(DT.STRTAB)[0]?.value ?? -1;
    const home = this.segments.find(
      (each) => each.type === PT.LOAD && address >= each.address && address < each.address + each.size,
    );
    if (!home) return Buffer.alloc(0);
    return readAt(this.descriptor, address - home.address + home.position, this.tagsOf(DT.STRSZ)[0]?.value ?? 0);
  }

  private entry<Layout extends Record<string, Field>>(bytes: Buffer, layout: Layout): Entry<Layout> {
    const order = this.isLittle ? 'LE' : 'BE';
    const entry = { bytes };
    for (const [name, field] of Object.entries(layout)) {
      const [at, size] = this.isWide ? [field[2], field[3]] : field;
      Object.defineProperty(entry, name, {
        get: () => (size === 8 ? Number(bytes[`readBigUInt64${order}`](at)) : bytes[`readUInt${order}`](at, size)),
        set: (value: number) =>
          size === 8 ? bytes[`writeBigUInt64${order}`](BigInt(value), at) : bytes[`writeUInt${order}`](value, at, size),
      });
    }
    return entry as Entry<Layout>;
  }
}
