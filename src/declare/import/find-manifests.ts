import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { isDirectory, isFile, namesIn, realPathOf } from '../../host/files.js';
import { readCmake } from './cmake/read-cmake.js';
import { readConanPython } from './conan/read-conan-python.js';
import { readConanText } from './conan/read-conan-text.js';
import type { Importing, Manifest } from './manifest.js';
import { readSubmodules } from './read-submodules.js';
import { readWraps } from './read-wraps.js';
import { readVcpkg } from './vcpkg/read-vcpkg.js';

export const MANIFEST_NAMES = 'vcpkg.json, conanfile.txt, conanfile.py, a CMake file, a Meson wrap or .gitmodules';

/** In this order, so that a package manager's version goes before that of a fallback in CMake. */
const USUAL_NAMES = ['vcpkg.json', 'conanfile.py', 'conanfile.txt', 'CMakeLists.txt', 'meson.build', '.gitmodules'];

/** Reads the file that the user named, or else every manifest in a folder. */
export async function findManifests(given: string | undefined, importing: Importing): Promise<Manifest[]> {
  const start = realPathOf(path.resolve(importing.context.directory, given ?? '.'));
  if (!isDirectory(start) && !isFile(start))
    throw new NeedyError('usage', `there is no file ${given}`, { hint: `name ${MANIFEST_NAMES}` });
  const files = isFile(start) ? [start] : USUAL_NAMES.map((name) => path.join(start, name)).filter(isFile);
  const manifests: Manifest[] = [];
  for (const file of files) manifests.push(...(await readManifest(file, importing)));
  if (isDirectory(start) && !files.some((file) => file.endsWith('meson.build')))
    manifests.push(
      ...wrapsIn(path.basename(start) === 'subprojects' ? start : path.join(start, 'subprojects'), importing),
    );

  // A manifest that is named alone still belongs to a project, whose CMakeLists.txt has the C++ standard and the parts that are linked.
  const lists = path.join(path.dirname(start), 'CMakeLists.txt');
  if (isFile(start) && isFile(lists) && start !== lists) {
    const project = readCmake(lists, { ...importing, lose: () => {}, assume: () => {} });
    manifests.push({
      label: project.label,
      read: (platform) => ({ ...project.read(platform), requests: [] }),
    });
  }
  return manifests;
}

async function readManifest(file: string, importing: Importing): Promise<Manifest[]> {
  const name = path.basename(file);
  if (/vcpkg.*\.json$/.test(name) && name !== 'vcpkg-configuration.json') return [await readVcpkg(file, importing)];
  if (/conanfile.*\.txt$/.test(name)) return [readConanText(file, importing)];
  if (/conanfile.*\.py$/.test(name)) return [readConanPython(file, importing)];
  if (/^CMakeLists\.txt$|\.cmake$/.test(name)) return [readCmake(file, importing)];
  if (name.endsWith('.wrap')) return [readWraps([file], importing)];
  if (name === 'meson.build') return wrapsIn(path.join(path.dirname(file), 'subprojects'), importing);
  if (name === '.gitmodules') return [await readSubmodules(file, importing)];
  throw new NeedyError('usage', `${importing.label(file)} is no manifest that Needy can import`, {
    hint: `name ${MANIFEST_NAMES}`,
  });
}

function wrapsIn(folder: string, importing: Importing): Manifest[] {
  const wraps = namesIn(folder).filter((name) => name.endsWith('.wrap'));
  return wraps.length > 0
    ? [
        readWraps(
          wraps.map((name) => path.join(folder, name)),
          importing,
        ),
      ]
    : [];
}
