import path from 'node:path';
import { escapeWithin } from '../base/shell.js';
import { isFile, namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';
import { pkgConfigFolders } from '../toolchain/add-dependencies.js';
import { installFile } from './install-file.js';

/**
 * Adds flags to the Cflags of every .pc file in an installation. Some libraries give a definition that their headers
 * need, such as MSGPACK_NO_BOOST, only through their CMake target.
 */
export function addPublicCflags(prefix: string, flags: string[]): void {
  if (flags.length === 0) return;
  const words = flags.map((flag) => ` ${escapeWithin('', flag)}`).join('');
  const files = pkgConfigFolders([prefix]).flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)));
  // All are read first, because one file may be a link to another.
  const texts = files
    .filter((file) => file.endsWith('.pc') && isFile(file))
    .map((file) => ({ file, text: fs.readFileSync(file, 'utf8') }));
  for (const { file, text } of texts) {
    // The flags go first, because the field may end in a comment or go on over several lines.
    const field = /^[ \t]*Cflags[ \t]*:[ \t]*/im;
    installFile(file, field.test(text) ? text.replace(field, () => `Cflags:${words} `) : `${text}\nCflags:${words}\n`);
  }
}
