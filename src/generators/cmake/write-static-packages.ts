import path from 'node:path';
import { escapeWithin } from '../../base/shell.js';
import { remove, writeAtomically } from '../../host/files.js';
import * as fs from '../../host/fs.js';
import type { Node } from '../../plan/graph.js';
import type { UsageReader } from '../usage.js';

/**
 * Writes a copy of each static library's .pc file in which the private fields are public. The targets and variables of
 * `pkg_check_modules` leave those fields out, and a static library does not link without them.
 */
export async function writeStaticPackages(nodes: Node[], folder: string, reader: UsageReader): Promise<void> {
  remove(folder);
  const parts = (await Promise.all(nodes.map((node) => reader.partsOf(node)))).flat();
  for (const { name, file } of parts.filter((part) => part.archives.length > 0)) {
    const text = file ? fs.readFileSync(file, 'utf8').replace(/\\\r?\n/g, '') : '';
    if (!file || !/^\w+\.private:[ \t]*\S/m.test(text)) continue;
    const moved = text.replaceAll('${pcfiledir}', () => escapeWithin('', path.dirname(file)));
    writeAtomically(path.join(folder, `${name}.pc`), ['Requires', 'Libs', 'Cflags'].reduce(makePublic, moved));
  }
}

function makePublic(text: string, field: string): string {
  const lines = new RegExp(`^${field}(\\.private)?:(.*)$`, 'gim');
  const found = [...text.matchAll(lines)].sort((a, b) => Number(Boolean(a[1])) - Number(Boolean(b[1])));
  const values = found.map(([, , value]) => value!.replace(/(?<!\\)#.*/, '').trim());
  return `${text.replace(lines, '')}\n${field}: ${values.join(' ')}\n`;
}
