import * as fs from '../../host/fs.js';
import { appendElfRunPath } from './elf-append-run-path.js';
import { ElfImage } from './elf-image.js';
import { readElfPaths, writeElfPath } from './elf-paths.js';

/**
 * Sets an ELF file's run path, whether or not it had one, and gives new names to the libraries that it needs. A new name
 * must not be longer than the old one. Returns false if the file's layout doesn't allow one of the changes.
 */
export function relinkElf(file: string, runPath: string, renamed: Map<string, string>): boolean {
  const descriptor = fs.openSync(file, 'r+');
  try {
    const paths = readElfPaths(descriptor);
    for (const needed of paths.filter(({ role }) => role === 'needed')) {
      const name = renamed.get(needed.value) ?? needed.value;
      if (name !== needed.value && !writeElfPath(descriptor, needed, name)) return false;
    }
    const old = paths.filter(({ role }) => role === 'run-path');
    if (old.length > 0 && old.every((each) => writeElfPath(descriptor, each, runPath))) return true;
    // The old run path is erased, so that its text isn't left behind in the file.
    for (const each of old) writeElfPath(descriptor, each, '');
    return appendElfRunPath(ElfImage.open(descriptor)!, runPath);
  } finally {
    fs.closeSync(descriptor);
  }
}
