import path from 'node:path';
import { NeedyError } from '../../../base/errors.js';
import { isFile, namesIn } from '../../../host/files.js';
import type { Importing } from '../manifest.js';
import { readManifestText } from '../read-manifest-text.js';
import { type Command, parseCmake } from './parse-cmake.js';

const VARIABLE = 'CMAKE_TOOLCHAIN_FILE';
const SWITCH = `-D${VARIABLE}=`;

interface Setting {
  place: string;
  manager: string;
  /** Whether an empty value on CMake's command line keeps the setting from taking effect. */
  yields: boolean;
}

/**
 * Reports each place where a project chooses vcpkg's or Conan's toolchain file itself, and returns the options with which
 * CMake leaves that file out. It reads every branch, because the choice often depends on an environment variable.
 */
export function findOwnToolchain(importing: Importing): string[] {
  const settings = earlyFiles(importing.root).flatMap((file) => settingsIn(commandsOf(file, importing), false));
  for (const { place, manager, yields } of settings) {
    const start = `the project chooses ${manager}'s toolchain file here`;
    if (yields) importing.assume(place, VARIABLE, `${start}, unless you give CMake the empty option ${SWITCH}`);
    else
      importing.lose(
        place,
        VARIABLE,
        `${start}; remove the call, or put it in if(NOT CMAKE_PROJECT_TOP_LEVEL_INCLUDES) to keep both ways to build`,
      );
  }
  return settings.some(({ yields }) => yields) ? [SWITCH] : [];
}

/** Lists the top CMakeLists.txt, and the scripts beside it or in a folder `cmake` that it names. */
function earlyFiles(root: string): string[] {
  const top = path.join(root, 'CMakeLists.txt');
  if (!isFile(top)) return [];
  const words = new Set(readManifestText(top, top).split(/[^\w+-]+/));
  const folders = namesIn(root).filter((name) => /^\.?cmake$/i.test(name));
  const scripts = ['', ...folders]
    .flatMap((folder) => namesIn(path.join(root, folder)).map((name) => path.join(root, folder, name)))
    .filter((file) => file.endsWith('.cmake') && words.has(path.basename(file, '.cmake')) && isFile(file));
  return [top, ...scripts];
}

function commandsOf(file: string, importing: Importing): Command[] {
  const label = importing.label(file);
  try {
    return parseCmake(readManifestText(file, label), label);
  } catch (error) {
    // If CMake would read this broken file, the project's own reader has said so.
    if (error instanceof NeedyError) return [];
    throw error;
  }
}

function settingsIn(commands: Command[], isSkippable: boolean): Setting[] {
  return commands.flatMap((command): Setting[] => {
    if (command.name === 'if') return settingsInBranches(command.branches, isSkippable);
    const [variable, value = '', ...rest] = command.args.map(({ text }) => text);
    if (command.name !== 'set' || variable !== VARIABLE) return settingsIn(command.body, isSkippable);
    const manager = /vcpkg/i.test(value) ? 'vcpkg' : /conan/i.test(value) ? 'Conan' : undefined;
    const isDefault = rest[0] === 'CACHE' && rest[1] !== 'INTERNAL' && !rest.includes('FORCE');
    return manager ? [{ place: command.place, manager, yields: isSkippable || isDefault }] : [];
  });
}

function settingsInBranches(branches: Command[], isSkippable: boolean): Setting[] {
  const conditions = branches.map(({ args }) => args.map(({ text }) => text).join(' '));
  return branches.flatMap(({ body }, index) => {
    const needed = / OR /.test(conditions[index]!) ? [] : conditions[index]!.split(' AND ');
    // The project has taken the report's advice.
    if (needed.includes('NOT CMAKE_PROJECT_TOP_LEVEL_INCLUDES')) return [];
    const isForUnset =
      needed.includes(`NOT DEFINED ${VARIABLE}`) || conditions.slice(0, index).includes(`DEFINED ${VARIABLE}`);
    return settingsIn(body, isSkippable || isForUnset);
  });
}
