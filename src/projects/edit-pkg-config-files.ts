import path from 'node:path';
import { isFile, namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';
import { pkgConfigFolders } from '../toolchain/add-dependencies.js';
import { installFile } from './install-file.js';

/** Replaces the text of each .pc file in an installation with what `edit` makes of it. */
export function editPkgConfigFiles(prefix: string, edit: (text: string) => string): void {
  const files = pkgConfigFolders([prefix]).flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)));
  // All are read first, because one file may be a link to another.
  const texts = files
    .filter((file) => file.endsWith('.pc') && isFile(file))
    .map((file) => ({ file, text: fs.readFileSync(file, 'utf8') }));
  for (const { file, text } of texts) {
    const edited = edit(text);
    if (edited !== text) installFile(file, edited);
  }
}
