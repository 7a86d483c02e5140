import path from 'node:path';
import { NeedyError } from '../base/errors.js';
import { listed } from '../base/units.js';
import { readElfLibraries } from '../distribution/binaries/elf-libraries.js';
import { namesIn, remove } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';
import type { Linkage } from '../needs/profile.js';
import type { BuildSetup } from './build.js';

interface LibraryFile {
  file: string;
  /** The name without `lib`, the version and the extension. */
  stem: string;
  kind: Linkage;
}

/**
 * Makes sure that an installation has the linkage that was asked for. A build that made only the other kind is an error.
 * Many build both kinds whatever they are told, and a linker prefers the shared one, so that is removed if it can be.
 */
export function settleLinkage({ prefix, choices: { linkage }, definition }: BuildSetup): void {
  const libraries = linkage ? librariesIn(prefix) : [];
  const [wanted, others] = [true, false].map((is) => libraries.filter(({ kind }) => (kind === linkage) === is));
  if (others!.length === 0) return;
  if (wanted!.length === 0) {
    const names = listed(
      others!.map(({ file }) => path.basename(file)),
      4,
    );
    throw new NeedyError('workspace', `its linkage is to be ${linkage}, but its build installed only ${names}`, {
      hint: `give its project the option that builds a ${linkage} library, or give libraries.${definition.name} "linkage: ${others![0]!.kind}"`,
    });
  }
  if (linkage === 'shared') return;
  const twins = others!.filter(({ stem }) => wanted!.some((each) => each.stem === stem));
  const mentions = mentionsIn(prefix, twins);
  const isNeeded = ({ file }: LibraryFile): boolean => mentions.some((text) => text.includes(path.basename(file)));
  for (const { file, stem } of twins) if (!twins.some((twin) => twin.stem === stem && isNeeded(twin))) remove(file);
}

function librariesIn(prefix: string): LibraryFile[] {
  const files = ['lib', 'lib64', 'bin'].flatMap((folder) =>
    namesIn(path.join(prefix, folder)).map((name) => path.join(prefix, folder, name)),
  );
  const all = files.flatMap((file): LibraryFile[] => {
    const [, stem, ending] =
      /^(?:lib)?(.+?)((?:\.\d+)*\.dylib|\.so(?:\.\d+)*|\.dll(?:\.a)?|\.a|\.lib)$/i.exec(path.basename(file)) ?? [];
    return stem ? [{ file, stem, kind: /^\.(a|lib)$/i.test(ending!) ? 'static' : 'shared' }] : [];
  });
  // With MSVC, the .lib file beside a DLL only imports from it.
  return all.map((each) =>
    each.file.endsWith('.lib') && all.some(({ stem, kind }) => stem === each.stem && kind === 'shared')
      ? { ...each, kind: 'shared' }
      : each,
  );
}

/** The texts in which the rest of the installation may ask for a shared library: CMake and Libtool files, and its binaries. */
function mentionsIn(prefix: string, twins: LibraryFile[]): string[] {
  if (twins.length === 0) return [];
  return listTree(prefix)
    .filter(({ type, file }) => type === 'file' && !twins.some((twin) => twin.file === file))
    .flatMap(({ file, stats }) => {
      if (/\.(cmake|la)$/.test(file)) return fs.readFileSync(file, 'latin1');
      if (!(stats.mode & 0o100) && !/\.(so|dylib|dll)\b/.test(file)) return [];
      const elf = readElfLibraries(file);
      return elf ? [...elf.needed.keys()] : fs.readFileSync(file, 'latin1');
    });
}
