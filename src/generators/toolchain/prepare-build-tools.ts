import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { isFile } from '../../host/files.js';
import { STATUS_FILE } from '../../needs/layout.js';
import type { Checkout } from '../../plan/checkout.js';
import { linkOrder, resolveGraph } from '../../plan/graph.js';
import type { Target } from '../../toolchain/targets.js';
import { withoutBuildTools } from '../for-program.js';
import { openProgramToolchain, type ProgramToolchain } from './open-program-toolchain.js';
import { toolPrefixes } from './tool-prefixes.js';
import { toolLines } from './toolchain-lines.js';
import { updateFile } from './update-file.js';
import { retireToolchains, type ToolchainFolder, writeToolchainFolder } from './write-toolchain-folder.js';

/** What the needs file pins for the user's own build. */
export interface BuildTools {
  /** The installations of `tools`. */
  prefixes: string[];
  /** A CMake toolchain file for the toolchain and the tools. Undefined if neither is pinned. */
  cmakeFile?: string;
  /** Undefined if the target's toolchain is not pinned. */
  pinned?: { toolchain: ProgramToolchain; folder: ToolchainFolder };
}

/** Makes a target's pinned toolchain ready for the user's own build. Its library and the tools must be installed. */
export async function prepareBuildTools(checkout: Checkout, target: Target): Promise<BuildTools> {
  const { tools } = await checkout.needs(target);
  const toolchain = await openProgramToolchain(checkout, target);
  if (!toolchain && tools.length === 0) {
    await retireToolchains(target, checkout);
    return { prefixes: [] };
  }
  const { selected } = await resolveGraph(checkout, [], [target]);
  const prefixes = toolPrefixes(selected, tools);
  const absent = tools.find(
    (name) => !toolPrefixes(selected, [name]).every((prefix) => isFile(path.join(prefix, STATUS_FILE))),
  );
  if (absent) throw new NeedyError('workspace', `${absent} is not installed`, { hint: 'run "needy satisfy" first' });
  const lines = toolLines(
    prefixes,
    linkOrder(withoutBuildTools(selected)).map(({ prefix }) => prefix),
  );
  if (toolchain) {
    const folder = await writeToolchainFolder(toolchain, lines, checkout);
    return { prefixes, cmakeFile: folder.cmakeFile, pinned: { toolchain, folder } };
  }
  const cmakeFile = path.join(await retireToolchains(target, checkout), 'tools.cmake');
  updateFile(cmakeFile, `${lines.join('\n')}\n`);
  return { prefixes, cmakeFile };
}
