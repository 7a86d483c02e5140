import { stringsIn } from '../../needs/fields.js';
import { hasDebugInformation } from '../../needs/profile.js';
import { hostFor } from '../../plan/build-tools.js';
import { openPinnedToolchain } from '../../plan/open-pinned-toolchain.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import { usesSystem } from '../../plan/plan-toolchain.js';
import { linkMachineHeaders } from '../../projects/system-inputs/link-machine-headers.js';
import type { CompilerIdentity } from '../../toolchain/compiler-identity.js';
import type { Compiler } from '../../toolchain/compilers.js';
import type { Language } from '../../toolchain/languages.js';
import { isZig } from '../../toolchain/pinned/find-binutils.js';
import type { Toolchain } from '../../toolchain/toolchain.js';
import type { Run } from '../run.js';

/**
 * Returns the toolchain to build a library with. The plan knows a pinned toolchain only by its key. By now it is
 * installed, so this adds what the compilers are, and which tools and runtimes come with them.
 */
export async function withInstalledToolchain(
  library: PlannedLibrary,
  { checkout, workspace }: Run,
): Promise<Toolchain> {
  const { toolchain, target, toolchainFrom, hostToolchainFrom } = library;
  const installedForHost = hostToolchainFrom && (await openPinnedToolchain(checkout, hostFor(target)))?.installed;
  const installed = target.isCross
    ? toolchainFrom && (await openPinnedToolchain(checkout, target))?.installed
    : installedForHost;
  const { kit, compilers, identity } = toolchain;
  if (!installed) return { ...toolchain, kit: { ...kit, installedForHost } };

  // A library may choose a compiler of the machine for itself, and the pin then has no say.
  const isPinned = (language: Language): boolean => identity[language].family === 'pinned';
  const isApart = installed.hasOwnLibc && !target.isCross;
  const reachesSystem = isApart && usesSystem(library);
  const headers = workspace.pathOf('.needy', 'machine-headers');
  if (reachesSystem) linkMachineHeaders(headers);
  const system = reachesSystem
    ? { ...installed.systemFlags, compile: ['-idirafter', headers] }
    : { compile: [], link: [] };
  // Zig writes debug information unasked, and that of its own runtimes names the folder in which it first compiled them.
  const strips = isZig(installed.commands.c[0]!) && !asksForDebugInformation(library);
  const added = strips ? { compile: ['-g0', ...system.compile], link: ['-Wl,-S', ...system.link] } : system;
  const identityOf = (language: Language): CompilerIdentity =>
    (isPinned(language) ? installed.identity : identity)[language];
  const compilerOf = (language: Language): Compiler => ({
    ...compilers[language],
    targetFlags: isPinned(language) ? [...compilers[language].targetFlags, ...added.compile] : [],
  });
  return {
    compilers: { c: compilerOf('c'), cxx: compilerOf('cxx') },
    identity: { c: identityOf('c'), cxx: identityOf('cxx') },
    kit: {
      ...kit,
      installed,
      installedForHost,
      roots: installed.roots,
      linkFlags: { c: [...installed.linkFlags.c, ...added.link], cxx: [...installed.linkFlags.cxx, ...added.link] },
      isIsolated: isApart && !reachesSystem,
      reachesSystem,
    },
  };
}

function asksForDebugInformation({ choices, declaredEnvironment, toolchain, definition }: PlannedLibrary): boolean {
  const { CFLAGS, CXXFLAGS, CPPFLAGS } = declaredEnvironment;
  const texts = stringsIn([CFLAGS, CXXFLAGS, CPPFLAGS, toolchain.compilers, definition.project]);
  return hasDebugInformation(choices.buildType) || texts.some((text) => /(^|[\s=])-g(?!0)/.test(text));
}
