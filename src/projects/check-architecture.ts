import path from 'node:path';
import { NeedyError } from '../base/errors.js';
import { withSlashes } from '../base/paths.js';
import { isFile, namesIn, readStart } from '../host/files.js';
import { libraryFolders } from '../toolchain/add-dependencies.js';
import { hostTarget, targetName } from '../toolchain/targets.js';
import type { BuildSetup } from './build.js';

/** How much of a file is searched for an ELF header. This is enough to get past the index of most archives. */
const SEARCHED_BYTES = 1 << 20;

/**
 * Throws if a cross build installed libraries for this machine instead of the target. That happens when a build ignores
 * $CC, and the result must not be kept under the target's key.
 */
export function checkArchitecture({ prefix, target, toolchain }: BuildSetup): void {
  const isLikeHost = !target.isCross || (toolchain.identity.c.triple ?? '').startsWith(`${hostTarget().architecture}-`);
  const own = machineOf(process.execPath);
  if (
    own === undefined ||
    (isLikeHost && target.platform !== 'windows' && !toolchain.kit.apple && !toolchain.kit.flags?.includes('-m32'))
  )
    return;
  const libraries = libraryFolders([prefix])
    .flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)))
    .filter((file) => /\.(a|so[.\d]*)$/.test(file));
  const wrong = libraries.find((file) => machineOf(file) === own);
  if (wrong === undefined) return;
  throw new NeedyError(
    'build',
    `${withSlashes(path.relative(prefix, wrong))} was compiled for this machine, not for ${targetName(target)}`,
    {
      hint: 'its build must use $CC and $CXX',
    },
  );
}

/** Returns the class and machine type of an ELF file, or of the first ELF member of an archive. */
function machineOf(file: string): string | undefined {
  const start = isFile(file) ? readStart(file, SEARCHED_BYTES) : Buffer.alloc(0);
  const at = start.toString('latin1', 0, 8) === '!<arch>\n' ? start.indexOf('`\n\x7fELF', 0, 'latin1') + 2 : 0;
  return start.toString('latin1', at, at + 4) === '\x7fELF'
    ? `${start[at + 4]} ${start.toString('hex', at + 18, at + 20)}`
    : undefined;
}
