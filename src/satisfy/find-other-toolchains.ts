import { settleAll } from '../base/job-pool.js';
import { describeCompiler } from '../plan/describe-compiler.js';
import type { PlannedLibrary } from '../plan/plan-library.js';
import type { Change, Explainer } from './explain.js';

/** What the shared caches hold of a library whose own key they lack. */
export interface OtherToolchains {
  /** The toolchain that this machine builds the library with. */
  own: string;
  /** The caches that hold the library for other toolchains, with those toolchains. */
  others: { cache: string; toolchains: string[] }[];
  /** The caches that can't be listed, so that nothing is known of their other builds. */
  unlisted: string[];
  /** What to do about `others`. */
  fix: string;
}

/**
 * Looks in the shared caches for builds that differ from a library in nothing but the toolchain. Returns undefined if a
 * shared cache has the library's own key, or if the library's key holds no toolchain.
 */
export async function findOtherToolchains(
  library: PlannedLibrary,
  explainer: Explainer,
): Promise<OtherToolchains | undefined> {
  const { toolchain } = library.inputs;
  const caches = explainer.sharedCachesOf(library);
  if (!toolchain || library.isDev || caches.length === 0) return undefined;
  if ((await settleAll(caches.map((cache) => explainer.receiptIn(cache, library.key)))).some(Boolean)) return undefined;

  const own = describeToolchain(library.inputs);
  const found: OtherToolchains = { own, others: [], unlisted: [], fix: fixFor(toolchain.c.family) };
  for (const cache of caches) {
    const builds = await explainer.recentBuilds(library, cache);
    if (builds === 'unlisted') {
      found.unlisted.push(cache.label);
      continue;
    }
    const names = new Set<string>();
    for (const { inputs } of builds.filter((each) => 'toolchain' in each.inputs)) {
      const changes = await explainer.changes(library, inputs);
      if (!changes.some(({ input }) => input.startsWith('toolchain.')) || !changes.every(followsToolchain)) continue;
      const name = describeToolchain(inputs);
      names.add(name === own ? `${name}, but built or called differently` : name);
    }
    if (names.size > 0) found.others.push({ cache: cache.label, toolchains: [...names].sort() });
  }
  return found;
}

/**
 * Whether a change comes with a change of toolchain. A pin brings tools and flags of its own, and every dependency gets
 * another key. If the dependency's former inputs are in no cache, it gets the benefit of the doubt.
 */
function followsToolchain({ input, before, after, causes }: Change): boolean {
  if (/^(toolchain|targetSettings|tools)\./.test(input)) return true;
  return input.startsWith('dependencies.') && Boolean(before && after) && (causes ?? []).every(followsToolchain);
}

/** The C++ compiler is named only if it is of another family or version than the C compiler. */
function describeToolchain(inputs: object): string {
  const { c, cxx } = Object((inputs as { toolchain?: unknown }).toolchain) as Record<string, object | undefined>;
  const bare = (identity: object | undefined): string => describeCompiler({ ...identity, cxxLibrary: undefined });
  return bare(c) === bare(cxx) ? describeCompiler(cxx) : `${describeCompiler(c)}; for C++, ${describeCompiler(cxx)}`;
}

function fixFor(family: string): string {
  return family === 'pinned'
    ? 'run "needy prebuild" with this needs file and its lock, so that the cache is filled for the pinned toolchain (see docs/toolchains.md)'
    : 'pin one toolchain for the whole team with "needy add --toolchain gcc" (see docs/toolchains.md)';
}
