import path from 'node:path';
import { isFinderName } from '../archive/finder-files.js';
import * as fs from '../host/fs.js';
import type { ProjectOptions } from '../needs/definitions.js';

/** The folders by which a library with no build system is recognised. */
const SOURCE_FOLDER = /^(include|headers|src|source)$/;
/** The folders at the top of an installation. */
const INSTALLED_FOLDER = /^(bin|lib|lib64|include|share)$/;
/** The files by which a build system is recognised. */
const BUILD_FILE =
  /^(CMakeLists\.txt|configure(\.\w+)?|autogen\.sh|(GNU)?makefile|meson\.build|Jamroot.*|Android\.mk|jni|.*\.(sln|vcxproj|xcodeproj))$/i;

/**
 * Returns the folder of an unpacked archive that becomes the top of the source. It descends through folders that only
 * wrap one other folder, such as `lib-1.0`.
 */
export function findTopFolder(unpacked: string, project: ProjectOptions = {}): string {
  const chain = [unpacked];
  for (let next; (next = loneFolderIn(chain.at(-1)!, project));) chain.push(next);
  const deepest = chain.at(-1)!;

  // In an archive that has only include/NAME/*.h, "include" is not a wrapper. It marks the files as headers to install.
  const marker = chain.slice(1).find((folder) => SOURCE_FOLDER.test(path.basename(folder)));
  if (marker === undefined || fs.readdirSync(deepest).some((name) => BUILD_FILE.test(name) || SOURCE_FOLDER.test(name)))
    return deepest;
  return expectsFolder(project, path.basename(marker)) ? path.dirname(marker) : deepest;
}

/** Returns the top of an unpacked archive that is installed as it is: its one lone folder, unless that is `bin` or the like. */
export function findPrebuiltTop(unpacked: string): string {
  const lone = loneFolderIn(unpacked, {});
  return lone === undefined || INSTALLED_FOLDER.test(path.basename(lone)) ? unpacked : lone;
}

function loneFolderIn(folder: string, project: ProjectOptions): string | undefined {
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  const [only, second] = entries.length > 1 ? entries.filter(({ name }) => !isFinderName(name)) : entries;
  if (!only?.isDirectory() || second) return undefined;
  // If Finder's files lie beside the top folder, the needs file may expect that folder to stay, and say "root: NAME" or
  // "cd NAME".
  return entries.length > 1 && beginsPath(only.name, project) ? undefined : path.join(folder, only.name);
}

/** Whether any string in the value, at any depth, has a relative path that begins with the name. */
function beginsPath(name: string, value: unknown): boolean {
  if (typeof value === 'string')
    return value.split(/[\s"';&|()=]+/).some((word) => word.replace(/^(-[CI])?(\.\/)?/, '').split('/')[0] === name);
  return typeof value === 'object' && value !== null && Object.values(value).some((each) => beginsPath(name, each));
}

/**
 * Whether the folder `name` must be kept. It is kept if the project names it as its header or source folder, or has no
 * keys that could refer to paths. Other projects expect the deepest folder as their top.
 */
function expectsFolder(project: ProjectOptions, name: string): boolean {
  const folders = [project['header-directory'], project['source-directory']];
  if (folders.some((folder) => folder !== undefined && path.posix.normalize(folder).split('/')[0] === name))
    return true;
  return Object.keys(project).every((key) => key === 'max-concurrency' || key === 'environment');
}
