import { readAt } from '../../host/files.js';

const HEADER_BYTES: Record<number, number> = { 0xfeedface: 28, 0xfeedfacf: 32 };
const FAT_MAGIC = 0xcafebabe;

const COMMANDS: Record<number, MachOPath['role']> = {
  0x8000001c: 'rpath', // LC_RPATH
  0xd: 'id', // LC_ID_DYLIB
  0xc: 'load', // LC_LOAD_DYLIB
  0x80000018: 'load', // LC_LOAD_WEAK_DYLIB
  0x8000001f: 'load', // LC_REEXPORT_DYLIB
};

export interface MachOPath {
  role: 'rpath' | 'id' | 'load';
  value: string;
}

/**
 * Reads the paths in a Mach-O file's load commands. Only the first slice of a fat file is read. Returns an empty list
 * if the file is not Mach-O.
 */
export function readMachOPaths(descriptor: number): MachOPath[] {
  const fat = readAt(descriptor, 0, 20);
  const start = fat.length === 20 && fat.readUInt32BE(0) === FAT_MAGIC ? fat.readUInt32BE(16) : 0;
  const header = readAt(descriptor, start, 32);
  const headerBytes = header.length === 32 ? HEADER_BYTES[header.readUInt32LE(0)] : undefined;
  if (headerBytes === undefined) return [];

  const paths: MachOPath[] = [];
  for (let rest = readAt(descriptor, start + headerBytes, header.readUInt32LE(20)); rest.length >= 12;) {
    const size = Math.max(8, rest.readUInt32LE(4));
    const role = COMMANDS[rest.readUInt32LE(0)];
    if (role) paths.push({ role, value: rest.subarray(rest.readUInt32LE(8), size).toString().split('\0')[0]! });
    rest = rest.subarray(size);
  }
  return paths;
}
