import path from 'node:path';
import { ancestors } from '../base/paths.js';
import { isDirectory, statOf } from './files.js';
import * as fs from './fs.js';

/** Finds the top of the git checkout that contains a folder. */
export function findGitTop(folder: string): string | undefined {
  return ancestors(folder).find((above) => statOf(path.join(above, '.git')));
}

/** Returns the paths that lead to the folder `real` through a link. */
export function aliasesOf(real: string, paths: string[]): string[] {
  return [...new Set(paths)].filter((each) => each !== real && isDirectory(each) && fs.realpathSync(each) === real);
}

/** Makes a folder and its missing parents, and calls `onMade` for each folder that this call created. */
export function makeFolders(folder: string, onMade: (made: string) => void): void {
  const missing = ancestors(folder).filter((above) => !isDirectory(above));
  for (const each of missing.reverse()) if (fs.mkdirSync(each, { recursive: true }) !== undefined) onMade(each);
}
