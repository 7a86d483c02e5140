import path from 'node:path';
import { isFile } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { Build } from './build.js';

/**
 * If a CMake project installed nothing, names its options that look as if they switched the install rules off. Libraries
 * that are mostly used through FetchContent often install only on request.
 */
export function warnOfInstallSwitches({ setup: { definition, context } }: Build, tree: string): void {
  const manifest = path.join(tree, 'install_manifest.txt');
  if (!isFile(manifest) || fs.readFileSync(manifest, 'utf8').trim() !== '') return;
  const cache = fs.readFileSync(path.join(tree, 'CMakeCache.txt'), 'utf8');
  const settings = [...cache.matchAll(/^(?!CMAKE_)(\w*INSTALL\w*):BOOL=(\w*)/gim)].flatMap(([, name, value]) => {
    const isOff = /^(OFF|FALSE|NO|0|)$/i.test(value!);
    const isNegative = /(^|_)(NO|SKIP|DISABLE)_/i.test(name!);
    return isOff === isNegative || /DOC|EXAMPLE|TEST/i.test(name!) ? [] : [`${name}: ${isOff}`];
  });
  if (settings.length === 0) return;
  context.emit({
    type: 'warning',
    message: `${definition.name}: its install rules seem to be switched off`,
    hint: `give the library "project: { cmake-options: { ${settings.join(', ')} } }"`,
  });
}
