import { readAt, whileWritable } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';

const MAGIC = '!<arch>\n';
const HEADER_BYTES = 60;
/** A member's time, user, group and mode, as `ar D` writes them. They follow its name of 16 bytes. */
const BLANK = `${'0'.padEnd(12)}${'0'.padEnd(6).repeat(2)}${'644'.padEnd(8)}`;

/**
 * Removes the times and owners from the installed static libraries. Debian's archiver writes none, but others do, and two
 * builds of one key would then differ.
 */
export async function blankArchiveHeaders(prefix: string): Promise<void> {
  for (const { type, file } of listTree(prefix))
    if (type === 'file' && file.endsWith('.a')) await whileWritable(file, () => blank(file));
}

function blank(file: string): void {
  const descriptor = fs.openSync(file, 'r+');
  try {
    if (readAt(descriptor, 0, MAGIC.length).toString('latin1') !== MAGIC) return;
    for (let at = MAGIC.length; ;) {
      const header = readAt(descriptor, at, HEADER_BYTES).toString('latin1');
      const size = Number(header.slice(48, 58));
      // In the BSD format, a linker may compare the index's time with the file's.
      if (!header.endsWith('`\n') || !(size >= 0) || /^(#1\/|__\.SYMDEF)/.test(header)) return;
      // The table of long names has no time or owner.
      if (!header.startsWith('// ')) fs.writeSync(descriptor, BLANK, at + 16);
      at += HEADER_BYTES + size + (size % 2);
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
