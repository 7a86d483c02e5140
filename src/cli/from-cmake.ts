import path from 'node:path';
import { cmakeTargets } from '../generators/cmake-targets.js';
import { writeAtomically } from '../host/files.js';
import * as fs from '../host/fs.js';
import { resolveGraph } from '../plan/graph.js';
import { readCMakeChoices } from '../toolchain/cmake-choices.js';
import type { Invocation } from './invocation.js';

/**
 * Makes the invocation use the compilers, flags and target that CMake chose. Returns a function to call once the
 * libraries are installed, which writes targets.cmake.
 */
export async function adoptCMakeChoices(
  invocation: Invocation,
  folder: string,
): Promise<(libraries: string[]) => Promise<void>> {
  const text = fs.readFileSync(path.join(folder, 'choices.txt'), 'utf8');
  const { environment, target, targetOptions, toolchain } = readCMakeChoices(text, invocation.context.environment);
  const { options } = invocation;
  Object.assign(options, { target: [target], ...targetOptions, ...options });
  const checkout = await invocation.openCheckout({ environment });
  if (toolchain) checkout.addToolchain(target, toolchain);
  return async (libraries) => {
    const { selected } = await resolveGraph(checkout, libraries, [await invocation.target()]);
    writeAtomically(path.join(folder, 'targets.cmake'), await cmakeTargets(selected, checkout));
  };
}
