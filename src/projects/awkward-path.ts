import { NeedyError } from '../base/errors.js';
import type { BuildSetup } from './build.js';

export const AWKWARD_PATH_HINT = 'move the checkout, or make "needs" a symlink to a folder with a plain path';

/** The first character of a path that shells, make, linkers or CMake take for more than a letter. */
export function awkwardCharacter(folder: string): string | undefined {
  return process.platform === 'win32' ? undefined : /[\s"'`$&|;<>()*?#\\,:]/.exec(folder)?.[0];
}

/** Makefiles rarely quote their prefix, so `rm -rf $(PREFIX)/include` could remove some other folder. */
export function requirePlainPath({ prefix }: BuildSetup): void {
  const character = /[\s"'`$&|;<>()*?#]/.exec(prefix)?.[0];
  if (character === undefined) return;
  throw new NeedyError(
    'workspace',
    `make cannot safely install into ${prefix}, which has ${JSON.stringify(character)} in it`,
    { hint: AWKWARD_PATH_HINT },
  );
}
