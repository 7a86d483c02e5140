import type { LibraryDefinition } from '../needs/definitions.js';
import { isPrebuilt } from '../needs/uses-compiler.js';
import { hostTarget, type Target } from '../toolchain/targets.js';
import type { Checkout } from './checkout.js';

/** Returns this machine as a target, in another target's profile. */
export function hostFor({ profile }: Target): Target {
  return { ...hostTarget(), profile };
}

/** Returns a tool's definition for this machine. If a template declares the tool only for the target, that counts. */
export async function forHost(name: string, target: Target, checkout: Checkout): Promise<LibraryDefinition> {
  const { libraries } = await checkout.needs(hostFor(target));
  return libraries.get(name) ?? (await checkout.needs(target)).libraries.get(name)!;
}

/** Returns the library that holds a target's compilers, if its toolchain is pinned. */
export async function toolchainLibraryOf(target: Target, checkout: Checkout): Promise<LibraryDefinition | undefined> {
  const from = checkout.toolchainOf(target, await checkout.needs(target))?.from;
  return from === undefined ? undefined : forHost(from, target, checkout);
}

/**
 * Returns the needs file's `tools` that a library's build gets. That is all of them, unless the library is needed to
 * build a tool. It then gets only the tools that need nothing themselves.
 */
export async function toolsFor(
  { name }: LibraryDefinition,
  target: Target,
  checkout: Checkout,
): Promise<LibraryDefinition[]> {
  const { libraries, tools: names } = await checkout.needs(target);
  const tools = await Promise.all(names.map((tool) => forHost(tool, target, checkout)));
  if (target.isCross) return tools;
  const needsOf = (library: LibraryDefinition | undefined): string[] =>
    library ? [...library.dependencies, ...library.toolDependencies] : [];
  const forTools = new Set(names);
  for (const each of forTools) needsOf(libraries.get(each)).forEach((needed) => forTools.add(needed));
  return forTools.has(name) ? tools.filter((tool) => isPrebuilt(tool) && needsOf(tool).length === 0) : tools;
}
