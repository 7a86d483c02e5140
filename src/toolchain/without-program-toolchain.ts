import path from 'node:path';
import type { Environment } from '../base/context.js';
import { environmentView } from '../base/environment-view.js';
import { isWithin } from '../base/paths.js';
import { splitSearchPath } from '../host/find-executable.js';
import type { Layout } from '../needs/layout.js';

/** Begins the second name of each script, by which a variable names it if the workspace's path would need quoting. */
export const SCRIPT_PREFIX = 'pinned-';

/** The folder of the scripts through which the user's own build runs a pinned toolchain. */
export function programToolchainsFolder({ workspace }: Layout): string {
  return path.join(workspace, '.needy', 'toolchains');
}

/**
 * Returns an environment without what `needy env` set for a pinned toolchain. One target's compiler or archiver would
 * otherwise count as the user's choice for another target.
 */
export function withoutProgramToolchain(environment: Environment, layout: Layout): Environment {
  const folder = programToolchainsFolder(layout);
  const isOwn = (file: string): boolean => path.isAbsolute(file) && isWithin(folder, file);
  const valueOf = (name: string): string | undefined => {
    const value = environment[name];
    if (value?.startsWith(SCRIPT_PREFIX) && splitSearchPath(environment.PATH).some(isOwn)) return undefined;
    if (!value?.includes(folder)) return value;
    if (name !== 'PATH') return isOwn(value) ? undefined : value;
    return splitSearchPath(value)
      .filter((entry) => !isOwn(entry))
      .join(path.delimiter);
  };
  return environmentView(() => Object.keys(environment), valueOf);
}
