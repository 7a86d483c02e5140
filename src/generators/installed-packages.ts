import type { Checkout } from '../plan/checkout.js';
import type { Node } from '../plan/graph.js';
import { libraryFolders } from '../toolchain/add-dependencies.js';
import { type Package, readPackages } from '../toolchain/read-package.js';
import { readyPackageHome } from '../workspace/stand-in-packages.js';
import { surveyWithNm } from '../workspace/survey-with-nm.js';

/**
 * Returns the packages of an installed library, from its .pc files. An older Needy wrote .pc files without looking into
 * `lib64` or for system libraries, and a cache may still hold its distributions. For those, the linker flags are worked
 * out again here.
 */
export async function installedPackages(node: Node, prefix: string, checkout: Checkout): Promise<Package[]> {
  const packages = readPackages(await readyPackageHome(node, prefix, checkout));
  if (packages.some(({ author }) => author !== 'older-needy')) return packages;

  const surveyed = await surveyWithNm(node, prefix, checkout);
  // The order of -l flags in the .pc file is kept if it has every library. The machine that built them found that
  // order, and this machine's nm may be missing or unable to read the target's archives.
  const written =
    packages.find(({ name }) => name === node.subject.name)?.libs.filter((flag) => /^-l/.test(flag)) ?? [];
  const folders = libraryFolders([prefix]).map((folder) => `-L${folder}`);
  return [...surveyed].map(([name, { names, system }]): Package => {
    const found = names.map((each) => `-l${each}`);
    const ordered = found.every((flag) => written.includes(flag))
      ? written.filter((flag) => found.includes(flag))
      : found;
    return {
      name,
      author: 'needy',
      cflags: packages[0]?.cflags ?? [],
      privateCflags: [],
      libs: [...folders, ...ordered, ...system],
      privateLibs: [],
      requires: packages[0]?.requires ?? [],
      privateRequires: [],
    };
  });
}
