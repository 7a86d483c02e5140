import path from 'node:path';
import { isFile, namesIn } from '../host/files.js';

const LICENSE_FILE = /^((un)?licen[cs]es?|copying|copyright)([-_.].*)?$/i;

/** Lists the licence files at the top of a folder, and those in a folder such as LICENSES, by their paths from the top. */
export function licenseFilesIn(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => LICENSE_FILE.test(name))
    .flatMap((name) => [name, ...namesIn(path.join(folder, name)).map((inner) => `${name}/${inner}`)])
    .filter((name) => isFile(path.join(folder, name)));
}
