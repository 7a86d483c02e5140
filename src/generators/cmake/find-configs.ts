import path from 'node:path';
import { isDirectory, isFile, namesIn } from '../../host/files.js';
import * as fs from '../../host/fs.js';

/** A CMake package that a library installed. */
export interface Config {
  name: string;
  folder: string;
  /** Whether its file is spelled so that `find_package` takes the name in any letter case. */
  isAnyCase: boolean;
  hasVersion: boolean;
  /** The targets that it imports. */
  exports: string[];
  /** The file of each imported program, by its target. */
  programs: Map<string, string>;
}

/** How far below a prefix `find_package` looks, as in lib/x86_64-linux-gnu/cmake/fmt. */
const DEPTH = 4;

/** Finds the CMake packages of the installation at a prefix. */
export function findConfigs(prefix: string): Config[] {
  const below = (folder: string, depth: number): string[] => [
    folder,
    ...(depth === 0 ? [] : namesIn(folder))
      .filter((name) => !/^(include|bin|doc|man|locale|examples?)$/.test(name))
      .map((name) => path.join(folder, name))
      .filter(isDirectory)
      .flatMap((inner) => below(inner, depth - 1)),
  ];
  const configs = below(prefix, DEPTH).flatMap((folder) =>
    namesIn(folder).flatMap((file): Config[] => {
      const [, name, ending] = /^([\w.+-]+?)(Config|-config)\.cmake$/.exec(file) ?? [];
      if (!name) return [];
      const hasVersion = ['Version', '-version'].some((end) =>
        isFile(path.join(folder, `${name}${ending}${end}.cmake`)),
      );
      return [{ name, folder, isAnyCase: ending === '-config', hasVersion, ...readImports(folder, prefix) }];
    }),
  );
  return configs.filter(({ name }, index) => configs.findIndex((other) => other.name === name) === index);
}

/** Reads the files that `install(EXPORT)` wrote. */
function readImports(folder: string, prefix: string): Pick<Config, 'exports' | 'programs'> {
  const text = namesIn(folder)
    .map((name) => path.join(folder, name))
    .filter((file) => file.endsWith('.cmake') && !path.basename(file).startsWith('Find') && isFile(file))
    .map((file) => fs.readFileSync(file, 'utf8'))
    .join('\n');
  const imports = [...text.matchAll(/^add_(library|executable)\(([\w.+:-]+) (?:\w+ )?IMPORTED\)/gm)];
  const isProgram = (target: string): boolean =>
    imports.some(([, kind, name]) => kind === 'executable' && name === target);
  const locations = text.matchAll(/\(([\w.+:-]+) PROPERTIES\s+IMPORTED_LOCATION\w* "\$\{_IMPORT_PREFIX\}\/([^"]+)"/g);
  return {
    exports: [...new Set(imports.map(([, , name]) => name!))],
    programs: new Map(
      [...locations]
        .filter(([, target]) => isProgram(target!))
        .map(([, target, file]) => [target!, path.join(prefix, file!)]),
    ),
  };
}
