import path from 'node:path';
import { isZig } from '../../toolchain/pinned/find-binutils.js';
import { machineFolders } from '../../toolchain/pinned/machine-folders.js';
import type { ProgramToolchain } from './open-program-toolchain.js';
import { updateFile } from './update-file.js';

const PARTS_OF_LIBC = ['c', 'm', 'pthread', 'dl', 'rt', 'util', 'resolv'];

/**
 * Returns the folders that `find_library` must search after the sysroot, and that CMake can't learn from the compiler.
 * Zig has no files for its C library, and links all of it into every program. It gets empty archives in `home`, or else
 * `find_library(m)` would give the machine's.
 */
export function libraryFoldersForCMake({ commands, target }: ProgramToolchain, home: string): string[] {
  if (!isZig(commands.c[0]!) || target.platform !== 'linux') return [];
  const stubs = path.join(home, 'libc');
  for (const name of PARTS_OF_LIBC) updateFile(path.join(stubs, `lib${name}.a`), '!<arch>\n');
  return [stubs, ...(target.isCross ? [] : machineFolders().libraries)];
}
