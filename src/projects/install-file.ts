import path from 'node:path';
import { writeFile } from '../host/files.js';
import { makeFolders } from '../host/folders.js';
import * as fs from '../host/fs.js';

// What Needy itself installs has fixed modes, so that a distribution doesn't depend on the user's umask.

/** Makes a folder and its missing parents, with mode 755. */
export function installFolder(folder: string): void {
  makeFolders(folder, (made) => fs.chmodSync(made, 0o755));
}

/** Writes a file with a fixed mode, and replaces any file or link at that path. */
export function installFile(file: string, content: string | Buffer, mode = 0o644): void {
  installFolder(path.dirname(file));
  fs.rmSync(file, { force: true });
  writeFile(file, content, mode);
}
