import { NeedyError } from '../base/errors.js';
import { listInstalled } from '../distribution/describe-tree.js';
import { readStart } from '../host/files.js';
import type { BuildSetup } from './build.js';

/** How many files the error names: enough to see what was compiled, and few enough to read. */
const NAMES_SHOWN = 10;
/** Enough to hold the DOS stub of a Windows program, and so to reach the header after it. */
const HEADER_BYTES = 1024;

/** The machine types that begin a COFF object: x86, x86-64, ARM, Thumb-2, ARM64, ARM64EC and ARM64X. */
const COFF_MACHINES = [0x14c, 0x8664, 0x1c0, 0x1c4, 0xaa64, 0xa641, 0xa64e];

const beginsWith =
  (...magics: string[]) =>
  (start: Buffer): boolean =>
    magics.some((magic) => start.toString('latin1', 0, magic.length) === magic);

/** Each kind of object code, with a test of a file's first bytes. */
const KINDS: Record<string, (start: Buffer) => boolean> = {
  ELF: beginsWith('\x7fELF'),
  'an ar archive': beginsWith('!<arch>\n', '!<thin>\n', '<bigaf>\n'),
  'Mach-O': (start) =>
    beginsWith('\xfe\xed\xfa\xce', '\xfe\xed\xfa\xcf', '\xce\xfa\xed\xfe', '\xcf\xfa\xed\xfe')(start) || isFat(start),
  PE: (start) =>
    beginsWith('MZ')(start) && start.length >= 64 && beginsWith('PE\0\0')(start.subarray(start.readUInt32LE(60))),
  COFF: isCoff,
  WebAssembly: beginsWith('\0asm'),
  'LLVM bitcode': beginsWith('BC\xc0\xde', '\xde\xc0\x17\x0b'),
  'a precompiled header': (start) => beginsWith('gpch', 'CPCH')(start) && start.includes(0),
};

/**
 * Throws if a header-only library installed object code. Its key holds no compiler, so that code would be handed to
 * machines whose compiler could not have made it.
 */
export function requireNoObjectCode({ definition, prefix }: BuildSetup): void {
  if (!definition.isHeaderOnly) return;
  const found = listInstalled(prefix).flatMap(({ path, file, type }) => {
    const start = type === 'file' ? readStart(file, HEADER_BYTES) : undefined;
    const kind = start && Object.keys(KINDS).find((name) => KINDS[name]!(start));
    return kind ? [`${path} (${kind})`] : [];
  });
  if (found.length === 0) return;
  const more = found.length > NAMES_SHOWN ? [`and ${found.length - NAMES_SHOWN} more`] : [];
  throw new NeedyError('build', 'it is header-only, but it installed object code', {
    detail: [...found.slice(0, NAMES_SHOWN), ...more],
    hint: `give ${definition.name} "header-only: false" in the needs file, or switch off the part of it that compiles`,
  });
}

/** A Java class begins as a universal binary does. Its version, at least 45, stands where the count of parts does. */
function isFat(start: Buffer): boolean {
  return beginsWith('\xca\xfe\xba\xbe', '\xca\xfe\xba\xbf')(start) && start.length >= 8 && start.readUInt32BE(4) < 45;
}

/** A plain object has no optional header. One made with /bigobj or /GL has a marker before its machine type. */
function isCoff(start: Buffer): boolean {
  if (start.length < 20) return false;
  if (beginsWith('\0\0\xff\xff')(start)) return COFF_MACHINES.includes(start.readUInt16LE(6));
  return COFF_MACHINES.includes(start.readUInt16LE(0)) && start.readUInt16LE(16) === 0;
}
