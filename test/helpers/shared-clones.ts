import fs from 'node:fs';
import path from 'node:path';
import { Packer } from '../../src/distribution/pack-distribution.ts';
import { TextRelocator } from '../../src/distribution/relocate-text.ts';
import { listTree } from '../../src/host/list-tree.ts';

/** The path of the one git source in a directory cache. */
export function gitObjectIn(cache) {
  const folder = path.join(cache, '_sources/git/any/any');
  return path.join(folder, fs.readdirSync(folder)[0], 'distribution.tar.gz');
}

/** Changes the files of a cached git source with a script, and writes an object whose receipt agrees with them. */
export async function forge(machine, original, destination, script) {
  machine.remove('forge');
  const folder = machine.folder('forge', { '../original': original });
  const receipt = JSON.parse(await folder.sh('tar xzf ../original; cat .needy/receipt.json; rm -r .needy'));
  await folder.sh(`chmod -R u+w .; ${script}`);
  const packer = new Packer({ scratch: machine.path('scratch'), level: 1, signal: new AbortController().signal });
  const digest = await packer.addAll(listTree(folder.real), new TextRelocator({ workspace: '', root: undefined }, ''));
  await packer.finish({ ...receipt, digest }, undefined, destination);
}
