import path from 'node:path';
import type { Environment } from '../base/context.js';
import { messageOf } from '../base/errors.js';
import { userSettingsFolder } from '../config/user-folders.js';
import { isFile, namesIn } from '../host/files.js';
import { splitSearchPath } from '../host/find-executable.js';
import * as fs from '../host/fs.js';
import { readScript } from './read-script.js';

/** Lists the folders that may hold wrapper scripts, in the order in which they are searched. */
export function wrapperFolders(environment: Environment, directory: string): string[] {
  const named = splitSearchPath(environment.NEEDY_LUA_PATH).map((folder) => path.resolve(directory, folder));
  const own = userSettingsFolder(environment);
  return [...named, path.join(own, 'lua'), own];
}

/** Lists the wrapper scripts in the folders. A wrapper's first line is `-- match(PATTERN)`. */
export function listWrappers(folders: string[]): { file: string; match: string }[] {
  const scripts = folders
    .flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)))
    .filter((file) => file.endsWith('.lua') && isFile(file));
  return scripts.flatMap(
    (file) =>
      /^-- match\((.*)\)/
        .exec(readScript(file).toString())
        ?.slice(1)
        .map((match) => ({ file, match })) ?? [],
  );
}

/** Lists the wrapper scripts whose pattern matches the program's name, without running any Lua. */
export function findWrappers(program: string, folders: string[], warn: (message: string) => void): string[] {
  const names = [program, fs.realpathSync(program)].flatMap((file) => [path.basename(file), path.parse(file).name]);
  return listWrappers(folders).flatMap(({ file, match }) => {
    try {
      return names.some((name) => new RegExp(`^(?:${match})$`).test(name)) ? file : [];
    } catch (error) {
      warn(`${file}:1: ${messageOf(error)}`);
      return [];
    }
  });
}
