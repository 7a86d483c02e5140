import path from 'node:path';
import { namesIn, readStart } from '../host/files.js';
import * as fs from '../host/fs.js';
import { type CondaPackage, openCondaPackage } from './conda/open-conda-package.js';
import { extractArchive, isArchive } from './extract-archive.js';

export interface Opening {
  file: string;
  /** A folder that does not exist yet. */
  folder: string;
  /** What the file is called if it is no archive. */
  name: string;
  /** Whether a file that is a program goes into `bin`. */
  placesPrograms: boolean;
}

export interface OpenedArchive {
  /** A description of each entry that was left out, such as a device. */
  leftOut: string[];
  /** Set if the archive is a conda package. */
  conda: CondaPackage | undefined;
}

/** The first bytes of ELF, of Mach-O in its three forms, of PE, and of a script. */
const PROGRAM = /^(7f454c46|c[ef]faedfe|feedfac[ef]|cafebab[ef]|4d5a|2321)/;
/** Shared libraries begin as programs do. */
const LIBRARY = /\.(so(\.\d+)*|dylib)$/;

/** Unpacks a download into a folder. Of a conda package, that folder then holds the files that the package installs. */
export async function openArchive(opening: Opening, signal: AbortSignal): Promise<OpenedArchive> {
  const { file, folder, name, placesPrograms } = opening;
  const leftOut = await extractArchive(file, folder, name, signal);
  if (await isArchive(file)) return { leftOut, conda: await openCondaPackage(folder, leftOut, signal) };
  if (placesPrograms && PROGRAM.test(readStart(file, 4).toString('hex'))) {
    const [copy, place] = [`${folder}.program`, path.join(folder, LIBRARY.test(name) ? 'lib' : 'bin')];
    fs.renameSync(path.join(folder, namesIn(folder)[0]!), copy);
    fs.chmodSync(copy, 0o755);
    fs.mkdirSync(place);
    fs.renameSync(copy, path.join(place, name));
  }
  return { leftOut, conda: undefined };
}
