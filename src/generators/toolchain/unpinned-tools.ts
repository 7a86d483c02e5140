import type { Environment } from '../../base/context.js';
import { missingTool } from '../../base/errors.js';
import { findExecutable } from '../../host/find-executable.js';
import type { Kit } from '../../toolchain/kits/kit.js';
import type { Language } from '../../toolchain/languages.js';
import { type Target, targetName } from '../../toolchain/targets.js';
import type { CMakeTools } from './toolchain-lines.js';

/**
 * Returns what a toolchain file names for a kit of this machine's. What the kit leaves open stays CMake's choice, and so
 * does everything that a vendor's own toolchain file, Xcode or Visual Studio decides.
 */
export function unpinnedTools(target: Target, kit: Kit, environment: Environment): CMakeTools {
  if (kit.cmake?.file || kit.apple || kit.isMsvc)
    return { compilers: {}, linkFlags: [], tools: {}, roots: kit.roots ?? [] };
  const compilerOf = (language: Language): CMakeTools['compilers'][Language] => {
    const [name, ...args] = kit.compilers?.[language] ?? [];
    const program = name && findExecutable(name, environment);
    // A toolchain may have no C++ compiler. If the project needs one, CMake reports the name.
    if (name && !program && language === 'c') throw missingTool(name, `build for ${targetName(target)}`);
    const flags = [...(kit.flags ?? []), ...(kit.languageFlags?.[language] ?? [])];
    return { command: name ? [program ?? name, ...args] : [], flags };
  };
  const tools = ['AR', 'RANLIB', 'NM', 'STRIP', 'OBJCOPY', 'WINDRES'].flatMap((variable): [string, string][] => {
    const program = kit.environment?.[variable] && findExecutable(kit.environment[variable], environment);
    return program ? [[variable, program]] : [];
  });
  return {
    compilers: { c: compilerOf('c'), cxx: compilerOf('cxx') },
    linkFlags: kit.linkFlags?.cxx ?? [],
    tools: Object.fromEntries(tools),
    roots: kit.roots ?? [],
  };
}
