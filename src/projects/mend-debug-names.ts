import path from 'node:path';
import { isFile, namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';
import { pkgConfigFolders } from '../toolchain/add-dependencies.js';
import { libraryFile } from '../toolchain/survey-libraries.js';
import { installFile } from './install-file.js';

/** What projects add to a library's name in a debug build. */
export const DEBUG_POSTFIXES = ['d', '_d', '-d', '_debug', '-debug'];

/** A debug build of spdlog, among others, installs `libspdlogd.a` with a .pc file that still says `-lspdlog`. */
export function mendDebugNames(prefix: string): void {
  const mend = (flag: string): string =>
    ['', ...DEBUG_POSTFIXES].map((postfix) => flag + postfix).find((each) => libraryFile(each, prefix)) ?? flag;
  const files = pkgConfigFolders([prefix]).flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)));
  for (const file of files.filter((each) => each.endsWith('.pc') && isFile(each))) {
    const text = fs.readFileSync(file, 'utf8');
    const mended = text.replace(/^Libs(\.private)?:.*/gm, (line) => line.replace(/(?<=[\s:])-l[\w.+-]+(?!\S)/g, mend));
    if (mended !== text) installFile(file, mended);
  }
}
