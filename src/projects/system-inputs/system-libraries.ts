import path from 'node:path';
import { isWithin } from '../../base/paths.js';
import { readElfLibraries } from '../../distribution/binaries/elf-libraries.js';
import type { ManifestEntry } from '../../distribution/manifest.js';
import type { Requirement } from '../../distribution/receipt.js';
import { isFile, realPathOf } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { readPackages } from '../../toolchain/read-package.js';
import { librariesNamedIn, linkNameOfTarget, targetsDefinedIn } from './libraries-named.js';
import { isToolchainLibrary, linkNameOf } from './standard-names.js';
import type { SystemPackages } from './system-packages.js';
import { isSharedFolder, type SystemSearch } from './system-search.js';

/** A library of the system that an installation needs or names. */
export interface SystemLibrary {
  /** The library's path on this machine. */
  file: string;
  /** The library's name for `-l`. */
  link: string;
  /** The pkg-config package that provides the library, if an installed .pc file required that package. */
  package?: string | undefined;
  /** What another machine must have, to use the installation. */
  requirements: Requirement[];
}

export interface Installation {
  prefix: string;
  entries(): ManifestEntry[];
}

/** What `findSystemLibraries` examines: an installation, its dependencies, and the means to search the system. */
export interface LibrarySurvey {
  own: Installation;
  dependencies: Installation[];
  workspace: string;
  /** The folders that the build gave to the linker. */
  linkerFolders: string[];
  search: SystemSearch;
  packages: SystemPackages;
}

/**
 * Returns the libraries outside the workspace and the toolchain that an installation needs or names. A name that leads
 * to no file on this machine is left out, since the build can't have used it. For example, CMake files often name
 * Windows libraries on every platform.
 */
export async function findSystemLibraries(survey: LibrarySurvey): Promise<SystemLibrary[]> {
  const { own, dependencies, workspace, search, packages } = survey;
  const named = librariesNamedIn(own.prefix, own.entries());
  const isOutside = (file: string): boolean => path.isAbsolute(file) && !isWithin(workspace, realPathOf(file));
  const folders = [...new Set([...named.folders, ...survey.linkerFolders])].filter(isOutside);
  const isSystems = (file: string | undefined): file is string =>
    file !== undefined &&
    isOutside(file) &&
    !isToolchainLibrary(path.basename(file)) &&
    !search.belongsToCompiler(realPathOf(file));
  const isInstalled = installedLibraries([own, ...dependencies]);
  const found: SystemLibrary[] = [];

  for (const { needed, machine, runPaths } of named.binaries) {
    for (const [name, versions] of needed) {
      if (isToolchainLibrary(name) || isInstalled(path.basename(name))) continue;
      const file = search.findLoaded(name, machine, [...runPaths.filter(isOutside), ...folders])?.file;
      if (!isSystems(file)) continue;
      const requirement: Requirement = {
        kind: 'soname',
        name,
        machine,
        versions: versions.toSorted(),
        ...homeOf(file),
      };
      found.push({ file, link: linkNameOf(path.basename(name)), requirements: [requirement] });
    }
  }

  // If an installed binary already loads a system library, its soname is the only requirement. Otherwise the users of a
  // static library must link the system library themselves, so they also need the file that `-l` finds.
  const loaded = new Set(found.flatMap(({ requirements }) => requirements.map(({ name }) => name)));
  function addLinked(link: string, more: string[] = [], asPackage?: string): void {
    if (isToolchainLibrary(link) || isInstalled(link)) return;
    const file = search.findLinked(link, [...more, ...folders]);
    if (!isSystems(file)) return;
    const { soname, machine } = readElfLibraries(file) ?? {};
    const requirements: Requirement[] = [
      { kind: 'link', name: link, ...homeOf(file) },
      ...(soname ? [{ kind: 'soname' as const, name: soname, machine: machine!, ...homeOf(file) }] : []),
    ];
    found.push({ file, link, package: asPackage, requirements: loaded.has(soname ?? '') ? [] : requirements });
  }

  for (const link of named.links) addLinked(link);
  for (const file of named.files.filter(isFile).filter(isSystems))
    found.push({ file, link: linkNameOf(path.basename(file)), requirements: [{ kind: 'file', name: file }] });
  for (const target of named.targets)
    if (!dependencies.some((dependency) => definesTarget(dependency, target))) addLinked(linkNameOfTarget(target));
  const provided = (name: string): boolean =>
    [own, ...dependencies].some(({ prefix }) => readPackages(prefix).some((each) => each.name === name));
  for (const name of named.packages) {
    const described = isInstalled(name) || provided(name) ? undefined : await packages.describe(name);
    for (const link of described?.ownLinks ?? []) addLinked(link, described!.libraryFolders, name);
  }
  return found;
}

/**
 * Returns the folder to record in a requirement for this file. A folder that every machine searches is not recorded,
 * because its name differs between Linux systems.
 */
function homeOf(file: string): { folder?: string } {
  const folder = path.dirname(file);
  return isSharedFolder(realPathOf(folder)) ? {} : { folder };
}

/**
 * Returns a test for whether a soname or a name for `-l` belongs to one of the installations. Each installation's list
 * of files is read only when the test needs it.
 */
function installedLibraries(installations: Installation[]): (name: string) => boolean {
  const [names, unread] = [new Set<string>(), [...installations]];
  return (name) => {
    while (!names.has(name) && unread.length > 0) {
      const libraries = unread
        .shift()!
        .entries()
        .filter((entry) => /\.(so[\w.]*|a|dylib|lib)$/.test(entry.path));
      for (const base of libraries.map((entry) => path.posix.basename(entry.path)))
        names.add(base).add(linkNameOf(base));
    }
    return names.has(name);
  };
}

function definesTarget(dependency: Installation, target: string): boolean {
  return dependency
    .entries()
    .filter((entry) => entry.type === 'file' && entry.path.endsWith('.cmake'))
    .some((entry) =>
      targetsDefinedIn(fs.readFileSync(path.join(dependency.prefix, entry.path), 'utf8')).includes(target),
    );
}
