import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import { namesIn, writeFile } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import { mergeFolders } from '../merge-folders.js';

/**
 * Lays out a package of pure Python, such as Meson, for the Python in one of `folders`, and writes its commands. Each
 * command starts the Python that lies beside it, so it works at any path.
 */
export function placePythonPackage(
  folder: string,
  { entryPoints }: { entryPoints: string[] },
  folders: string[],
): void {
  const python = folders
    .flatMap((each) => namesIn(path.join(each, 'lib')))
    .find((name) => /^python3\.\d\d+t?$/.test(name));
  if (!python)
    throw new NeedyError('source', 'a conda package of pure Python has no Python to run it', {
      hint: 'Needy can place such a package only beside Python 3.10 or later for Linux or macOS',
    });
  const [unplaced, commands] = [`${folder}.unplaced`, `${folder}.commands`];
  fs.renameSync(folder, unplaced);
  fs.mkdirSync(commands);
  for (const entry of entryPoints) {
    const [, name, module, main] = /^\s*(\w[\w.+-]*)\s*=\s*([\w.]+):([\w.]+)\s*$/.exec(entry) ?? [];
    if (name) writeFile(path.join(commands, name), commandFor(module!, main!), 0o755);
  }
  const places = { 'site-packages': `lib/${python}/site-packages`, 'python-scripts': 'bin' };
  const moved = Object.entries(places).flatMap(([name, into]) =>
    fs.lstatSync(path.join(unplaced, name), { throwIfNoEntry: false })?.isDirectory()
      ? [{ folder: path.join(unplaced, name), into }]
      : [],
  );
  mergeFolders([...moved, { folder: commands, into: 'bin' }, { folder: unplaced, into: '' }], folder);
}

/**
 * The second line is a command to sh, and a string to Python. With -B, Python writes nothing into the installation, and
 * with -I it takes no module from the user's folders.
 */
function commandFor(module: string, main: string): string {
  return `#!/bin/sh
'''exec' "$(dirname -- "$0")/python3" -B -I "$0" "$@"
' '''
import sys
import ${module}
sys.exit(${module}.${main}())
`;
}
