import { readAt } from '../../host/files.js';
import type { Binary } from './binary.js';

const PROCESSORS: Record<number, string> = { 0x14c: 'i386', 0x8664: 'x86_64', 0x1c4: 'arm', 0xaa64: 'aarch64' };
const IMAGE_FILE_DLL = 0x2000;
const PE32_PLUS = 0x20b;
const SECTION_BYTES = 40;
/** Windows allows no longer name for a file. */
const NAME_BYTES = 256;

/** The two tables that name DLLs: those loaded at the start, and those loaded when they are first called. */
const IMPORT_TABLES = [
  { directory: 1, entryBytes: 20, nameAt: 12 },
  { directory: 13, entryBytes: 32, nameAt: 4 },
];

/** Describes a Windows program or DLL. Returns undefined for any other file, and throws RangeError for a damaged one. */
export function readPe(descriptor: number): Binary | undefined {
  const stub = readAt(descriptor, 0, 64);
  if (stub.toString('latin1', 0, 2) !== 'MZ') return undefined;
  const start = stub.readUInt32LE(60);
  const header = readAt(descriptor, start, 24);
  if (header.toString('latin1', 0, 4) !== 'PE\0\0') return undefined;
  const optional = readAt(descriptor, start + header.length, header.readUInt16LE(20));
  const directories = optional.subarray(optional.readUInt16LE(0) === PE32_PLUS ? 112 : 96);
  const sections = Array.from({ length: header.readUInt16LE(6) }, (_, index) =>
    readAt(descriptor, start + header.length + optional.length + index * SECTION_BYTES, SECTION_BYTES),
  );

  /** Tables refer to each other by their addresses in memory. */
  function readAddress(address: number, length: number): Buffer {
    for (const section of sections) {
      const offset = address - section.readUInt32LE(12);
      if (offset >= 0 && offset < section.readUInt32LE(16))
        return readAt(descriptor, section.readUInt32LE(20) + offset, length);
    }
    throw new RangeError('an address lies in no section');
  }

  const needed: string[] = [];
  for (const { directory, entryBytes, nameAt } of IMPORT_TABLES) {
    const table = directory * 8 < directories.length ? directories.readUInt32LE(directory * 8) : 0;
    for (let entry = table; table !== 0; entry += entryBytes) {
      const name = readAddress(entry, entryBytes).readUInt32LE(nameAt);
      if (name === 0) break;
      needed.push(readAddress(name, NAME_BYTES).toString().split('\0')[0]!);
    }
  }
  const machine = header.readUInt16LE(4);
  return {
    format: 'PE',
    kind: header.readUInt16LE(22) & IMAGE_FILE_DLL ? 'library' : 'program',
    processors: [PROCESSORS[machine] ?? `processor ${machine}`],
    ownName: undefined,
    needed: [...new Set(needed)],
    runPaths: [],
    passesOnRunPaths: false,
  };
}
