import { readAt } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { DT, type ElfImage, PT, type Section, type Segment } from './elf-image.js';

// Nothing in a linked file can grow where it is, because code refers to what follows it by address. So the longer table
// of strings goes into a new segment at the end of the file. The list of segments then needs one more entry. That list
// has to stay at the start of the file, where Linux before 5.18 and `strip` expect it, so the few tables right behind it
// move into the new segment too. Only the loader refers to those tables, through pointers that are updated here.

const SHT_STRTAB = 3;
const SHT_DYNAMIC = 6;
const SHT_NOBITS = 8;
/** The sections that may move: strings, notes, the dynamic symbols, their two kinds of hash table, and their versions. */
const MOVABLE_SECTIONS = [SHT_STRTAB, 7, 11, 5, 0x6ffffff6, 0x6ffffffd, 0x6ffffffe, 0x6fffffff];
/** The tags that hold their addresses: DT_SYMTAB, DT_HASH, DT_GNU_HASH, DT_VERDEF, DT_VERNEED and DT_VERSYM. */
const ADDRESS_TAGS = [6, 4, 0x6ffffef5, 0x6ffffffc, 0x6ffffffe, 0x6ffffff0];
const MOVABLE_SEGMENTS = [PT.INTERP, PT.NOTE, PT.GNU_PROPERTY];
const [READABLE, WRITABLE] = [4, 2];
/** No table that moves asks for a greater alignment. */
const TABLE_ALIGNMENT = 16;

/** A range of the file, with the sections and segments that lie in it. */
interface Block {
  start: number;
  end: number;
  sections: Section[];
  segments: Segment[];
}

/**
 * Gives an ELF file a run path for which its table of strings has no room. Returns false, and changes nothing, if the
 * file's layout doesn't allow that.
 */
export function appendElfRunPath(image: ElfImage, runPath: string): boolean {
  const { descriptor, dynamic, header, sections, segments } = image;
  const [stringsAt, stringsSize] = [image.tagsOf(DT.STRTAB)[0], image.tagsOf(DT.STRSZ)[0]];
  const stringSection = sections.find(({ type, address }) => type === SHT_STRTAB && address === stringsAt?.value);
  const dynamicSection = sections.find(({ type }) => type === SHT_DYNAMIC);
  const block = blockBehindSegmentList(image);
  if (!dynamic || !stringsAt || !stringsSize || !stringSection || !dynamicSection || !block) return false;

  const oldStrings = image.readStrings();
  const strings = Buffer.concat([oldStrings, Buffer.from(`${runPath}\0`)]);
  if (image.tagsOf(DT.RPATH, DT.RUNPATH).length === 0) image.tags.push(image.newTag(DT.RUNPATH));
  for (const tag of image.tagsOf(DT.RPATH, DT.RUNPATH)) tag.value = oldStrings.length;

  const added = segmentAtEnd(image);
  /** Reserves the next bytes of the new segment, and returns their position in the file. */
  function reserve(size: number, misalignment = 0): number {
    const position = roundUp(added.position + added.size, TABLE_ALIGNMENT) + misalignment;
    resize(added, position + size - added.position);
    return position;
  }

  // The strings come first, because llvm-strip misplaces a segment that starts where the loader's name does.
  const stringsPosition = reserve(strings.length);
  const displaced = readAt(descriptor, block.start, block.end - block.start);
  const distance = reserve(displaced.length, block.start % TABLE_ALIGNMENT) - block.start;
  for (const section of block.sections) {
    const pointers = image.tagsOf(...ADDRESS_TAGS).filter(({ value }) => value === section.address);
    place(section, section.position + distance, added);
    for (const tag of pointers) tag.value = section.address;
  }
  for (const segment of block.segments) place(segment, segment.position + distance, added);

  place(stringSection, stringsPosition, added);
  stringsAt.value = stringSection.address;
  stringsSize.value = stringSection.size = strings.length;

  // GNU ld leaves spare entries in the dynamic segment, but lld leaves none. The loader writes into that segment.
  const tags = Buffer.concat([...image.tags, image.newTag(DT.NULL)].map(({ bytes }) => bytes));
  if (tags.length > dynamic.size) {
    const position = reserve(tags.length);
    for (const entry of [dynamicSection, dynamic]) {
      place(entry, position, added);
      resize(entry, tags.length);
    }
    added.flags |= WRITABLE;
  }

  // The loader requires the loaded segments to be listed in the order of their addresses.
  segments.splice(segments.findLastIndex(({ type }) => type === PT.LOAD) + 1, 0, added);
  header.segmentCount = segments.length;
  for (const list of segments.filter(({ type }) => type === PT.PHDR))
    resize(list, segments.length * added.bytes.length);

  const write = (bytes: Buffer, position: number): number => fs.writeSync(descriptor, bytes, 0, bytes.length, position);
  write(displaced, block.start + distance);
  write(strings, stringSection.position);
  write(tags, dynamic.position);
  write(Buffer.concat(segments.map(({ bytes }) => bytes)), header.segmentsAt);
  write(Buffer.concat(sections.map(({ bytes }) => bytes)), header.sectionsAt);
  write(header.bytes, 0);
  return true;
}

/** Finds what is in the way of one more entry in the list of segments. Returns undefined if some of that can't move. */
function blockBehindSegmentList({ header, sections, segments }: ElfImage): Block | undefined {
  const entryBytes = segments[0]?.bytes.length ?? 0;
  const start = header.segmentsAt + segments.length * entryBytes;
  const overlaps = (entry: Section | Segment, end: number): boolean =>
    entry.size > 0 && entry.position < end && entry.position + entry.size > start;

  // A segment of notes may hold several sections, and it moves as a whole.
  for (let end = start + entryBytes; ;) {
    const block = {
      start,
      end,
      sections: sections.filter((each) => each.type !== SHT_NOBITS && overlaps(each, end)),
      segments: segments.filter((each) => each.type !== PT.LOAD && overlaps(each, end)),
    };
    end = Math.max(end, ...[...block.sections, ...block.segments].map(({ position, size }) => position + size));
    if (end > block.end) continue;
    const isLoaderName = ({ position }: Section): boolean =>
      block.segments.some((each) => each.type === PT.INTERP && each.position === position);
    const canMove =
      block.sections.every((each) => MOVABLE_SECTIONS.includes(each.type) || isLoaderName(each)) &&
      block.segments.every(({ type }) => MOVABLE_SEGMENTS.includes(type)) &&
      segments.some(({ type, position, size }) => type === PT.LOAD && position <= start && position + size >= end);
    return canMove ? block : undefined;
  }
}

/** Describes an empty segment that comes after everything else, both in the file and in memory. */
function segmentAtEnd(image: ElfImage): Segment {
  const loaded = image.segments.filter(({ type }) => type === PT.LOAD);
  const alignment = Math.max(4096, ...loaded.map((each) => each.alignment));
  const position = roundUp(fs.fstatSync(image.descriptor).size, TABLE_ALIGNMENT);
  const memoryEnd = Math.max(...loaded.map(({ address, memorySize }) => address + memorySize));
  // A file is mapped in whole pages, so the address and the position must be equally far into a page.
  const address = roundUp(memoryEnd, alignment) + (position % alignment);
  const fields = { flags: READABLE, position, address, physicalAddress: address, alignment };
  return Object.assign(image.newSegment(PT.LOAD), fields);
}

function place(entry: Section | Segment, position: number, home: Segment): void {
  entry.position = position;
  entry.address = home.address + position - home.position;
  if ('physicalAddress' in entry) entry.physicalAddress = entry.address;
}

function resize(entry: Section | Segment, size: number): void {
  entry.size = size;
  if ('memorySize' in entry) entry.memorySize = size;
}

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}
