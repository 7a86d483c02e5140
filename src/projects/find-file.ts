import path from 'node:path';
import { isFile } from '../host/files.js';

/** The first of the names that is a file in the folder. */
export function findFile(folder: string, ...names: string[]): string | undefined {
  return names.find((name) => isFile(path.join(folder, name)));
}

/** A reason for detection, if one of the files is there. */
export function hasFile(folder: string, ...names: string[]): string | undefined {
  const name = findFile(folder, ...names);
  return name && `it has ${name}`;
}
