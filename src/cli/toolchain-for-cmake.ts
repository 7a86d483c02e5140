import path from 'node:path';
import type { LibraryResult } from '../base/events.js';
import { writeCMakeToolchain } from '../generators/toolchain/write-cmake-toolchain.js';
import * as fs from '../host/fs.js';
import type { RunOptions } from '../satisfy/run.js';
import { satisfyCheckout } from '../satisfy/satisfy-checkout.js';
import { readCMakeChoices } from '../toolchain/cmake-choices.js';
import type { Invocation } from './invocation.js';

/**
 * Satisfies the toolchain and the tools for the file of `needy generate cmake-toolchain`, and tells CMake of them. That
 * file has written its choices into `exchange`. The libraries wait until the project has set its flags.
 */
export async function satisfyToolchainForCMake(
  invocation: Invocation,
  exchange: string,
  runOptions: RunOptions,
): Promise<LibraryResult[]> {
  const { options, context } = invocation;
  const { given } = readCMakeChoices(fs.readFileSync(path.join(exchange, 'choices.txt'), 'utf8'), context.environment);
  const checkout = await invocation.openCheckout();
  const plain = await checkout.target(options.target?.[0] ?? given.NEEDY_TARGET ?? 'host');
  const ofBuildType = /^debug$/i.test(given.CMAKE_BUILD_TYPE ?? '') ? 'debug' : 'release';
  const chosen = options.profile?.[0] ?? given.NEEDY_PROFILE ?? (context.environment.NEEDY_PROFILE || ofBuildType);
  // The compiler's path must stay the same when the build type changes, unless a template can pin another for it.
  const target = {
    ...plain,
    profile: await checkout.profile((await checkout.needs(plain)).readsProfile ? chosen : 'release', plain),
  };

  const needs = await checkout.needs(target);
  const libraries = [checkout.toolchainOf(target, needs)?.from ?? [], needs.tools].flat();
  const results =
    libraries.length > 0 ? await satisfyCheckout(checkout, { libraries, targets: [target] }, runOptions) : [];
  if (!results.some(({ error }) => error)) await writeCMakeToolchain(exchange, checkout, target);
  return results;
}
