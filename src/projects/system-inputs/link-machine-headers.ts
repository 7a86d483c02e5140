import path from 'node:path';
import { hasCode } from '../../base/errors.js';
import { namesIn, remove, statOf } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { machineFolders } from '../../toolchain/pinned/machine-folders.js';
import { isStandardHeader } from './standard-names.js';

/**
 * Fills a folder with links to this machine's headers, less those of its C library and its compilers. A toolchain with
 * an older C library can search that folder. If it searched `/usr/include`, code that tests for a header with
 * `__has_include`, as libstdc++ does, would find the newer library's and then fail to link.
 */
export function linkMachineHeaders(folder: string): void {
  const { headers } = machineFolders();
  const isOfToolchain = (name: string): boolean =>
    /^(c\+\+|clang)$/.test(name) || isStandardHeader(name.endsWith('.h') ? name : `${name}/`);
  for (const name of namesIn(folder)) if (!statOf(path.join(folder, name))) remove(path.join(folder, name));
  const linked = new Set(namesIn(folder));
  fs.mkdirSync(folder, { recursive: true });
  for (const file of headers.flatMap((each) => namesIn(each).map((name) => path.join(each, name)))) {
    const name = path.basename(file);
    if (linked.has(name) || isOfToolchain(name) || headers.includes(file)) continue;
    try {
      fs.symlinkSync(file, path.join(folder, name));
    } catch (error) {
      // An earlier folder has a header of this name, or another run has just made the link.
      if (!hasCode(error, 'EEXIST')) throw error;
    }
  }
}
