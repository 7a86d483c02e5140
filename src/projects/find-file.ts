import path from 'node:path';
import { isFile } from '../host/files.js';

/** Returns the first of the names that is a file in the folder. */
export function findFile(folder: string, ...names: string[]): string | undefined {
  return names.find((name) => isFile(path.join(folder, name)));
}

/** If the folder has one of the files, returns a reason for a project type's `detect`, such as "it has Makefile". */
export function hasFile(folder: string, ...names: string[]): string | undefined {
  const name = findFile(folder, ...names);
  return name && `it has ${name}`;
}
