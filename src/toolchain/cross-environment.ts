import path from 'node:path';
import type { Environment } from '../base/context.js';
import { withVariables } from '../base/environment-view.js';
import { splitSearchPath } from '../host/find-executable.js';
import { withoutSearchFlags } from './search-flags.js';
import type { Target } from './targets.js';
import { FILE_VARIABLES, SEARCH_PATH_VARIABLES, TOOL_VARIABLES } from './variables.js';

/**
 * Returns the environment for a cross build, without the variables and flags that lead to this machine's own libraries
 * and tools.
 */
export function withoutHostLibraries(environment: Environment, { identifier, architecture }: Target): Environment {
  const cleaned: Record<string, string | undefined> = {};
  for (const name of [
    ...SEARCH_PATH_VARIABLES,
    ...FILE_VARIABLES,
    ...TOOL_VARIABLES,
    'SDKROOT',
    'PKG_CONFIG_SYSROOT_DIR',
  ])
    cleaned[name] = undefined;
  // A folder that Needy built for this same target is kept, because it holds no library of the host. The environment
  // has such folders when a library's build runs Needy again.
  const isForTarget = (folder: string): boolean => folder.includes(path.join('/build', identifier, architecture, '/'));
  cleaned.PKG_CONFIG_PATH = splitSearchPath(environment.PKG_CONFIG_PATH).filter(isForTarget).join(path.delimiter);

  return withoutSearchFlags(withVariables(environment, cleaned), (folder) => !isForTarget(folder));
}
