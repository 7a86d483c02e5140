import path from 'node:path';
import { isFinderName } from '../archive/finder-files.js';
import * as fs from '../host/fs.js';
import type { ProjectOptions } from '../needs/definitions.js';

/** The folders by which a library with no build system is recognised. */
const SOURCE_FOLDER = /^(include|headers|src|source)$/;
/** The files by which a build system is recognised. */
const BUILD_FILE =
  /^(CMakeLists\.txt|configure(\.\w+)?|autogen\.sh|(GNU)?makefile|meson\.build|Jamroot.*|Android\.mk|jni|.*\.(sln|vcxproj|xcodeproj))$/i;

/** Returns the folder of an unpacked archive that becomes the top of the source. Lone folders on the way are lifted. */
export function findTopFolder(unpacked: string, project: ProjectOptions = {}): string {
  const chain = [unpacked];
  for (let next; (next = loneFolderIn(chain.at(-1)!, project));) chain.push(next);
  const deepest = chain.at(-1)!;

  // In an archive that has only include/NAME/*.h, "include" is no wrapper: it says what the files are.
  const marker = chain.slice(1).find((folder) => SOURCE_FOLDER.test(path.basename(folder)));
  if (marker === undefined || fs.readdirSync(deepest).some((name) => BUILD_FILE.test(name) || SOURCE_FOLDER.test(name)))
    return deepest;
  return expectsFolder(project, path.basename(marker)) ? path.dirname(marker) : deepest;
}

function loneFolderIn(folder: string, project: ProjectOptions): string | undefined {
  const entries = fs.readdirSync(folder, { withFileTypes: true });
  const [only, second] = entries.length > 1 ? entries.filter(({ name }) => !isFinderName(name)) : entries;
  if (!only?.isDirectory() || second) return undefined;
  // A needs file may have been written for the top folder beside Finder's files, with "root: NAME" or "cd NAME".
  return entries.length > 1 && beginsPath(only.name, project) ? undefined : path.join(folder, only.name);
}

/** Whether a relative path in one of the values begins with the name. */
function beginsPath(name: string, value: unknown): boolean {
  if (typeof value === 'string')
    return value.split(/[\s"';&|()=]+/).some((word) => word.replace(/^(-[CI])?(\.\/)?/, '').split('/')[0] === name);
  return typeof value === 'object' && value !== null && Object.values(value).some((each) => beginsPath(name, each));
}

/** A project that says where its files are, or has steps of its own, has the deepest folder unless it names this one. */
function expectsFolder(project: ProjectOptions, name: string): boolean {
  const folders = [project['header-directory'], project['source-directory']];
  if (folders.some((folder) => folder !== undefined && path.posix.normalize(folder).split('/')[0] === name))
    return true;
  return Object.keys(project).every((key) => key === 'max-concurrency' || key === 'environment');
}
