import path from 'node:path';
import { cmakeWord } from '../../base/cmake.js';
import { isFile } from '../../host/files.js';
import { STATUS_FILE } from '../../needs/layout.js';
import { callerEnvironment } from '../../plan/caller-environment.js';
import type { Checkout } from '../../plan/checkout.js';
import { kitFor } from '../../plan/plan-toolchain.js';
import type { Target } from '../../toolchain/targets.js';
import { programToolchainsFolder } from '../../toolchain/without-program-toolchain.js';
import checkCompilers from './check-compilers.cmake';
import { prepareBuildTools } from './prepare-build-tools.js';
import { toolchainLines } from './toolchain-lines.js';
import { unpinnedTools } from './unpinned-tools.js';
import { updateFile } from './update-file.js';

/**
 * Writes the files that the committed toolchain file includes, into its folder in CMake's build folder. toolchain.cmake
 * chooses the tools, and check.cmake makes sure that the build folder follows them. The build tools must be installed.
 */
export async function writeCMakeToolchain(folder: string, checkout: Checkout, target: Target): Promise<void> {
  const { layout, settings } = checkout;
  const write = (name: string, lines: string[]): void => updateFile(path.join(folder, name), `${lines.join('\n')}\n`);
  const { prefixes, pinned, cmakeFile } = await prepareBuildTools(checkout, target);
  const { lines, compilers } = pinned
    ? { lines: [], compilers: [pinned.folder.commands.CC, pinned.folder.commands.CXX] }
    : await withoutPin(checkout, target);
  write('toolchain.cmake', [...lines, ...(cmakeFile ? [`include(${cmakeWord(cmakeFile)})`] : [])]);

  const statuses = [...prefixes, pinned?.toolchain.prefix ?? []].flat().map((prefix) => path.join(prefix, STATUS_FILE));
  const watched = [layout.needsFile, layout.lockFile, ...settings.files, ...statuses].filter(isFile);
  write('check.cmake', [
    `set(_needy_scripts ${cmakeWord(programToolchainsFolder(layout))})`,
    checkCompilers,
    ...['C', 'CXX'].map(
      (language, index) => `_needy_require_compiler(${language} ${cmakeWord(compilers[index]?.[0] ?? '')})`,
    ),
    `set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${watched.map(cmakeWord).join(' ')})`,
  ]);
}

async function withoutPin(
  checkout: Checkout,
  target: Target,
): Promise<{ lines: string[]; compilers: (string[] | undefined)[] }> {
  const needs = await checkout.needs(target);
  const isDeclared = checkout.toolchainOf(target, needs) !== undefined;
  if (!target.isCross && !isDeclared) return { lines: [], compilers: [] };
  const kit = await kitFor({ target, needs }, checkout);
  const chosen = unpinnedTools(target, kit, callerEnvironment(checkout, target));
  // The libraries get the entry's flags from the needs file, and must not get them from CMake as well.
  const lines = [...toolchainLines(target, kit, chosen), ...(target.isCross ? [] : ['set(NEEDY_TARGET host)'])];
  return { lines, compilers: [chosen.compilers.c?.command, chosen.compilers.cxx?.command] };
}
