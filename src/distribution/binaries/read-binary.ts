import { readAt } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import type { Binary } from './binary.js';
import { DT, ElfImage, PT } from './elf-image.js';
import { readMachOPaths } from './mach-o.js';
import { readPe } from './read-pe.js';

const [ET_EXEC, ET_DYN] = [2, 3];
const DF_1_PIE = 0x8000000;
/** Processors by their word size and their number in an ELF header. */
const ELF_PROCESSORS: Record<string, string> = {
  '32-3': 'i386',
  '64-62': 'x86_64',
  '32-40': 'arm',
  '64-183': 'aarch64',
  '64-21': 'ppc64',
  '64-22': 's390x',
  '64-243': 'riscv64',
};

const FAT_MAGIC = 0xcafebabe;
const MACH_O_MAGICS = [0xfeedface, 0xfeedfacf];
/** MH_EXECUTE, MH_DYLIB and MH_BUNDLE. */
const MACH_O_KINDS: Record<number, Binary['kind']> = { 2: 'program', 6: 'library', 8: 'library' };
const MACH_O_PROCESSORS: Record<number, string> = { 7: 'i386', 0x1000007: 'x86_64', 12: 'arm', 0x100000c: 'aarch64' };

/** Describes a program or a shared library. Returns undefined for any other file, and for a damaged one. */
export function readBinary(file: string): Binary | undefined {
  const descriptor = fs.openSync(file, 'r');
  try {
    return readElf(descriptor) ?? readPe(descriptor) ?? readMachO(descriptor);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

function readElf(descriptor: number): Binary | undefined {
  const image = ElfImage.open(descriptor);
  if (!image || ![ET_EXEC, ET_DYN].includes(image.header.type)) return undefined;
  const fileSize = fs.fstatSync(descriptor).size;
  const loaded = image.segments.filter(({ type }) => type === PT.LOAD);
  if (loaded.length === 0 || loaded.some(({ position, size }) => size > 0 && position + size > fileSize))
    return undefined;

  const strings = image.readStrings();
  const textsOf = (type: number): string[] =>
    image.tagsOf(type).map(({ value }) => strings.toString('utf8', value, strings.indexOf(0, value)));
  const [ownName] = textsOf(DT.SONAME);
  // A position-independent program has the type of a shared library. Older linkers don't set the flag that tells them apart.
  const isProgram =
    image.header.type === ET_EXEC ||
    image.tagsOf(DT.FLAGS_1).some(({ value }) => value & DF_1_PIE) ||
    (ownName === undefined && image.segments.some(({ type }) => type === PT.INTERP));
  const hasRunPath = image.tagsOf(DT.RUNPATH).length > 0;
  const machine = `${image.isWide ? 64 : 32}-${image.header.machine}`;
  return {
    format: 'ELF',
    kind: isProgram ? 'program' : 'library',
    processors: [ELF_PROCESSORS[machine] ?? `processor ${machine}`],
    ownName,
    needed: textsOf(DT.NEEDED),
    runPaths: textsOf(hasRunPath ? DT.RUNPATH : DT.RPATH).flatMap((text) => text.split(':')),
    passesOnRunPaths: !hasRunPath,
  };
}

function readMachO(descriptor: number): Binary | undefined {
  const start = readAt(descriptor, 0, 4096);
  const positions =
    start.readUInt32BE(0) === FAT_MAGIC
      ? Array.from({ length: Math.min(start.readUInt32BE(4), 64) }, (_, index) => start.readUInt32BE(16 + index * 20))
      : [0];
  const headers = positions.map((position) => readAt(descriptor, position, 16));
  if (!headers[0] || !headers.every((header) => MACH_O_MAGICS.includes(header.readUInt32LE(0)))) return undefined;
  const kind = MACH_O_KINDS[headers[0].readUInt32LE(12)];
  if (!kind) return undefined;
  const paths = readMachOPaths(descriptor);
  const valuesOf = (wanted: string): string[] => paths.filter(({ role }) => role === wanted).map(({ value }) => value);
  return {
    format: 'Mach-O',
    kind,
    processors: headers
      .map((each) => each.readUInt32LE(4))
      .map((type) => MACH_O_PROCESSORS[type] ?? `processor ${type}`),
    ownName: valuesOf('id')[0],
    needed: valuesOf('load'),
    runPaths: valuesOf('rpath'),
    passesOnRunPaths: true,
  };
}
