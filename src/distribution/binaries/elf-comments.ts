import { readAt } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { openElf } from './elf-file.js';

/** Returns the notes, such as "GCC: (GNU) 14.2.0", that compilers left in an ELF file. A damaged file has none. */
export function readElfComments(file: string): string[] {
  const descriptor = fs.openSync(file, 'r');
  try {
    const read = (position: number, length: number): Buffer => readAt(descriptor, position, length);
    const elf = openElf(read);
    if (!elf) return [];
    const [header, sections] = [read(0, 64), elf.sections()];
    const textOf = (section: Buffer | undefined): string =>
      section ? read(elf.long(section, 16, 24), elf.long(section, 20, 32)).toString('latin1') : '';
    const names = textOf(sections[header[header[5] === 1 ? 'readUInt16LE' : 'readUInt16BE'](elf.isWide ? 62 : 50)]);
    return textOf(sections.find((section) => names.startsWith('.comment\0', elf.word(section, 0))))
      .split('\0')
      .filter(Boolean);
  } catch (error) {
    if (error instanceof RangeError) return [];
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}
