import { linkOrder, type Node } from '../../plan/graph.js';
import { libraryFile } from '../../toolchain/survey-libraries.js';
import type { Usage } from '../usage.js';

/** Linker flags as `target_link_libraries` takes them, with the workspace's libraries as whole paths. */
export function linkItems(node: Node, { libs }: Usage): string[] {
  // These flags are joined to their argument, because CMake would take the argument alone for a library.
  const isPaired = (flag: string | undefined): boolean =>
    /^-((weak_|needed_|reexport_|lazy_|upward_)?framework|u|z|T|Xlinker|force_load|weak_library)$/.test(flag ?? '');
  const homes = linkOrder([node]).map(({ prefix }) => prefix);
  return libs.flatMap((flag, index) => {
    if (isPaired(libs[index - 1])) return `${libs[index - 1]} ${flag}`;
    return isPaired(flag) || flag.startsWith('-L')
      ? []
      : (homes.map((home) => libraryFile(flag, home)).find(Boolean) ?? flag);
  });
}
