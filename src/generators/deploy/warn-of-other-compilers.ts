import { isWithin } from '../../base/paths.js';
import { readElfComments } from '../../distribution/binaries/elf-comments.js';
import { programToolchainsFolder } from '../../toolchain/without-program-toolchain.js';
import { describePin, OTHER_COMPILER_HINT } from '../toolchain/other-compiler.js';
import type { Deployment } from './deployment.js';
import type { Start } from './find-programs.js';

/** Warns of each of the user's files that, by the notes that compilers leave in it, the pinned toolchain didn't link. */
export function warnOfOtherCompilers(starts: Start[], { toolchain, checkout }: Deployment): void {
  const version = toolchain?.identity.c.version;
  if (!version) return;
  const homes = [programToolchainsFolder(checkout.layout), toolchain.prefix];
  for (const { file, binary, names } of starts.filter(({ owner }) => !owner)) {
    const notes = readElfComments(file).filter((note) => /GCC|clang/.test(note));
    const others = notes.filter((note) => !note.includes(version));
    // A static library brings the pinned compiler's note into any program, and a sysroot brings an older compiler's. So
    // where both are there, only the run path to the runtimes tells which compiler linked.
    const lacksRunPath =
      toolchain.runtimeFolders.length > 0 &&
      binary.needed.length > 0 &&
      !binary.runPaths.some((runPath) => homes.some((home) => isWithin(home, runPath)));
    if (others.length === 0 || (others.length < notes.length && !lacksRunPath)) continue;
    checkout.context.emit({
      type: 'warning',
      message: `${names.at(-1)} has code from ${others.join(' and ')}, but ${describePin(toolchain)}`,
      hint: OTHER_COMPILER_HINT,
    });
  }
}
