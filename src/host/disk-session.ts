import fs from 'node:fs';
import { noteRead } from './observer.js';

// A file that was just written may be in memory only. If the machine loses power, or the disk is pulled out, the file
// can come back empty or short. Flushing a large tree would take longer than restoring it, so Needy notes in which
// session of the disk it wrote the tree, and reads the tree once more if it is used in another session.

// The kernel's files have no meaningful times, so they are read with Node's own functions. The observer is told of the
// session as a whole instead.
const { readFileSync, statSync } = fs;

function readKernelValue(file: string): string | undefined {
  try {
    return readFileSync(file, 'latin1').trim();
  } catch {
    return undefined;
  }
}

let boot: string | undefined;

/**
 * Names the current boot of the machine. If the kernel gives no boot id, the minute in which the machine started is
 * used.
 */
function bootId(): string {
  return (boot ??=
    readKernelValue('/proc/sys/kernel/random/boot_id') ??
    String(Math.round((Date.now() / 1000 - process.getBuiltinModule('node:os').uptime()) / 60)));
}

/**
 * Names the current session of a folder's disk. The name changes when the machine restarts or the disk is attached
 * again.
 */
export function diskSessionOf(folder: string): string {
  noteRead('session', folder);
  const device = statSync(folder, { throwIfNoEntry: false })?.dev ?? 0;
  // Linux numbers each attachment of a disk. A partition has no number of its own, but the disk above it has.
  const entry = `/sys/dev/block/${(device >> 8) & 0xfff}:${(device & 0xff) | ((device >> 12) & 0xfff00)}`;
  const attachment = readKernelValue(`${entry}/diskseq`) ?? readKernelValue(`${entry}/../diskseq`) ?? '';
  return `${bootId()} ${device} ${attachment}`;
}

/** Whether the machine has been started again since that session. Whatever is read now then comes from the disk itself. */
export function hasRebootedSince(session: string): boolean {
  return !session.startsWith(`${bootId()} `);
}
