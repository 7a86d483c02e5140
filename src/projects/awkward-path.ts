import { NeedyError } from '../base/errors.js';
import type { BuildSetup } from './build.js';

export const AWKWARD_PATH_HINT = 'move the checkout, or make "needs" a symlink to a folder with a plain path';

/** Returns the first character in a path that has a special meaning to shells, make, linkers or CMake. */
export function awkwardCharacter(folder: string): string | undefined {
  return process.platform === 'win32' ? undefined : /[\s"'`$&|;<>()*?#\\,:]/.exec(folder)?.[0];
}

/**
 * Throws if the build directory's path has a space or another character that is special to the shell. Makefiles rarely
 * quote their prefix, so `rm -rf $(PREFIX)/include` could remove some other folder.
 */
export function requirePlainPath({ prefix }: BuildSetup): void {
  const character = /[\s"'`$&|;<>()*?#]/.exec(prefix)?.[0];
  if (character === undefined) return;
  throw new NeedyError(
    'workspace',
    `make cannot safely install into ${prefix}, which has ${JSON.stringify(character)} in it`,
    { hint: AWKWARD_PATH_HINT },
  );
}
