import path from 'node:path';
import { listTree } from '../../host/list-tree.js';
import { isToolchainLibrary } from '../../projects/system-inputs/standard-names.js';
import { isCompilerRuntime } from '../toolchain/is-compiler-runtime.js';
import type { ProgramToolchain } from '../toolchain/open-program-toolchain.js';
import type { Deployment, Found } from './deployment.js';

/** Lists the files in a pinned toolchain that may be the runtime of this name, the likeliest first. */
export function pinnedRuntimes(name: string, toolchain: ProgramToolchain | undefined): string[] {
  if (!toolchain || !isCompilerRuntime(name)) return [];
  const { prefix, runtimeFolders, target, identity } = toolchain;
  if (runtimeFolders.length > 0 && !target.isCross) return runtimeFolders.map((folder) => path.join(folder, name));
  // A cross toolchain also holds this machine's runtimes, for its own programs. The target's lie below its triple.
  const files = listTree(prefix, { skip: (file) => /^(include|share)$/.test(path.basename(file)) });
  const named = files.filter(({ file }) => path.basename(file).toLowerCase() === name.toLowerCase());
  const isOfTarget = (each: { path: string }): boolean => each.path.split('/').includes(identity.c.triple ?? '');
  return [...named.filter(isOfTarget), ...named.filter((each) => !isOfTarget(each))].map(({ file }) => file);
}

/**
 * Whether a file of a pinned toolchain must stay out of the folder. Its C library works only with its own loader, and its
 * other libraries stand for the target machine's or serve the compiler itself, unless a library depends on the toolchain's.
 */
export function staysWithToolchain(
  { file, owner }: Found,
  name: string,
  { toolchainNames, installations }: Deployment,
): boolean {
  if (!owner || !toolchainNames.includes(owner.name) || isCompilerRuntime(name)) return false;
  const isOfLibc = [name, file].some((each) => isToolchainLibrary(path.basename(each)));
  return isOfLibc || !installations.asked.some((each) => each.name === owner.name);
}
