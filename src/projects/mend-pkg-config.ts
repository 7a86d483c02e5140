import path from 'node:path';
import { escapeWithin } from '../base/shell.js';
import { isFile, namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';
import { libraryFolders, pkgConfigFolders } from '../toolchain/add-dependencies.js';
import { installFile } from './install-file.js';

/** A field of linker flags, with the lines that a backslash joins to it. */
const LIBS_FIELD = /^([ \t]*Libs(?:\.private)?[ \t]*:)((?:\\\r?\n|.)*)/gm;

/**
 * Where an installation's .pc file names a dependency's library by a plain `-lNAME`, adds that library's folder.
 * Otherwise a program that is linked with pkg-config's flags alone would silently get the system's copy.
 */
export function mendPkgConfig(prefix: string, dependencies: string[]): void {
  const folders = libraryFolders(dependencies);
  const files = pkgConfigFolders([prefix]).flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)));
  // All are read first, because one file may be a link to another.
  const texts = files
    .filter((file) => file.endsWith('.pc') && isFile(file))
    .map((file) => ({ file, text: fs.readFileSync(file, 'utf8') }));
  for (const { file, text } of texts) {
    const mended = text.replace(LIBS_FIELD, (_, field: string, flags: string) => {
      const names = [...flags.matchAll(/(?<!\S)-l([\w.+-]+)/g)].map(([, name]) => name!);
      const used = folders.filter((folder) => names.some((name) => holdsLibrary(folder, name)));
      return field + used.map((folder) => ` ${escapeWithin('', `-L${folder}`)}`).join('') + flags;
    });
    if (mended !== text) installFile(file, mended);
  }
}

function holdsLibrary(folder: string, name: string): boolean {
  const files = [`${name}.lib`, ...['a', 'so', 'dylib', 'dll.a'].map((ending) => `lib${name}.${ending}`)];
  return files.some((file) => isFile(path.join(folder, file)));
}
