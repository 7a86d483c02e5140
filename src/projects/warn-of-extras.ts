import path from 'node:path';
import { isFile } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { Build } from './build.js';

const EXTRA = /(^|[_-])(TESTS?|TESTING|DOCS?|DOCUMENTATION|EXAMPLES?|SAMPLES?|BENCHMARKS?)$/i;
const NEGATIVE = /(^|[_-])(NO|SKIP|DISABLE|WITHOUT)[_-]/i;

/**
 * Names the options with which a failed CMake project builds its own tests, documentation or examples. Those often need
 * tools that the library itself doesn't, and a package manager's recipe would have switched them off.
 */
export function warnOfExtras({ setup: { definition, context } }: Build, tree: string): void {
  const cache = path.join(tree, 'CMakeCache.txt');
  if (context.signal.aborted || !isFile(cache)) return;
  const options = fs.readFileSync(cache, 'utf8').matchAll(/^(?!CMAKE_)([\w-]+):BOOL=(\w*)/gm);
  const settings = [...options].flatMap(([, name, value]) => {
    const isOn = /^(ON|TRUE|YES|Y|1)$/i.test(value!);
    return EXTRA.test(name!) && isOn !== NEGATIVE.test(name!) ? [`${name}: ${!isOn}`] : [];
  });
  if (settings.length === 0) return;
  context.emit({
    type: 'warning',
    message: `${definition.name}: its tests, documentation or examples are switched on, and may be what fails`,
    hint: `give the library "project: { cmake-options: { ${settings.join(', ')} } }"`,
  });
}
