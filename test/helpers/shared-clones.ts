import fs from 'node:fs';
import path from 'node:path';
import { Packer } from '../../src/distribution/pack-distribution.ts';
import { TextRelocator } from '../../src/distribution/relocate-text.ts';
import { listTree } from '../../src/host/list-tree.ts';
import { newMachine } from './sandbox.ts';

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

/** Prints what a build can learn from its source and from git. */
export const LOOK = `#!/bin/sh
git describe --always --dirty; git describe --tags --always; git rev-list --count --all; git for-each-ref; cat x
git config remote.origin.url; git submodule -q foreach --recursive 'git describe --always; git for-each-ref; cat x; git config remote.origin.url'
`;
export const addSubmodule = (name) => `git -c protocol.file.allow=always submodule -q add ../${name} ${name}`;

/** A team's cache, and a machine for each teammate. Only sources are shared, since a variable gives each build its own key. */
export function teamOf(machine, library) {
  const cache = machine.folder('team').real;
  let count = 0;
  const member = (more = {}, lock = undefined) => {
    const own = newMachine();
    const project = { 'build-steps': './look > {build_directory}/seen' };
    const lib = { 'share-source': true, ...library, project, ...more };
    lib.project.environment = { MEMBER: String(count++) };
    const files = {
      'needs.yaml': { 'build-caches': [cache], libraries: { lib } },
      ...(lock && { 'needs.lock': lock }),
    };
    const checkout = own.folder('project', files);
    return Object.assign(checkout, { machine: own, seen: () => checkout.read(checkout.installed('lib', 'seen')) });
  };
  return { cache, member };
}
