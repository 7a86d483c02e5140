import { cmakeWord } from '../../base/cmake.js';
import type { Checkout } from '../../plan/checkout.js';
import { compilerCacheCommand } from '../../plan/compiler-cache-command.js';

/** Returns the CMake lines that put the project's compiles through the compiler cache, if the settings ask for that. */
export async function launcherLines(checkout: Checkout): Promise<string[]> {
  const compilerCache = await compilerCacheCommand(checkout);
  if (!compilerCache) return [];
  return ['C', 'CXX', 'ASM']
    .map((language) => `CMAKE_${language}_COMPILER_LAUNCHER`)
    .map(
      (name) =>
        `if(NOT ${name} AND "$ENV{${name}}" STREQUAL "")\n  set(${name} ${compilerCache.map(cmakeWord).join(' ')})\nendif()`,
    );
}
