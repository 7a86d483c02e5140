import path from 'node:path';
import { missingTool } from '../base/errors.js';
import { jamWord } from '../base/jam.js';
import { isWithin } from '../base/paths.js';
import { shellLine } from '../base/shell.js';
import { namesIn } from '../host/files.js';
import { splitSearchPath } from '../host/find-executable.js';
import * as fs from '../host/fs.js';
import { linkOrder, resolveGraph } from '../plan/graph.js';
import { pkgConfigFolders } from '../toolchain/add-dependencies.js';
import { askPkgConfig } from '../toolchain/pkg-config.js';
import { readyPackageHome } from '../workspace/stand-in-packages.js';
import { withoutBuildTools } from './for-program.js';
import type { Generation } from './generation.js';

const DEPENDENCY_RULE = `# Declares NAME in the calling project, if pkg-config had all its packages.
rule dependency ( name : packages * )
{
    packages ?= $(name) ;
    if $(packages) in $(PKG_CONFIG_PACKAGES)
    {
        alias $(name) : $(packages)-package ;
        alias install-$(name)-if-owned : install-$(packages)-package-if-owned ;
        hide install-$(name)-if-owned ;
    }
}

rule hide ( names + )
{
    local current = [ project.current ] ;
    $(current).mark-target-as-explicit $(names) ;
}
`;

/** Returns a Boost.Build module with a target for each package on PKG_CONFIG_PATH or in the workspace. */
export async function pkgConfigJam({ checkout, target }: Generation): Promise<string> {
  const { layout, context } = checkout;
  const nodes = linkOrder(withoutBuildTools((await resolveGraph(checkout, [], [target])).selected));
  const prefixes = new Map<string, string>();
  for (const node of nodes) prefixes.set(await readyPackageHome(node, node.prefix, checkout), node.prefix);
  const own = pkgConfigFolders([...prefixes.keys()]);
  const folders = [
    ...new Set([
      ...splitSearchPath(context.environment.PKG_CONFIG_PATH).map((folder) => path.resolve(context.directory, folder)),
      ...own,
    ]),
  ];
  const environment = { ...context.environment, PKG_CONFIG_PATH: folders.join(path.delimiter) };
  const ask = (...args: string[]): Promise<string | undefined> => askPkgConfig(args, environment, context.signal);
  if ((await ask('--version')) === undefined) throw missingTool('pkg-config', 'generate pkgconfig.jam');

  const [packages, owned, sections] = [[] as string[], [] as string[], [] as string[]];
  for (const file of folders.flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)))) {
    const name = path.basename(file, '.pc');
    if (!file.endsWith('.pc') || packages.includes(name)) continue;
    const [cflags, libs] = await Promise.all([ask('--cflags', name), ask('--libs', '--static', name)]);
    if (cflags === undefined || libs === undefined) {
      context.emit({ type: 'warning', message: `pkg-config cannot use ${file}, so it is left out` });
      continue;
    }
    const home = fs.realpathSync(path.resolve(file, '../../..'));
    const prefix = prefixes.get(home) ?? home;
    packages.push(name);
    if (isWithin(layout.workspace, prefix)) owned.push(name);
    sections.push(targetsOf(name, { cflags, libs, prefix, isOwned: owned.includes(name) }));
  }

  const header = `# Made by "needy generate pkgconfig-jam".
import notfile ;
import option ;
import project ;

INSTALL_PREFIX = [ option.get prefix : /usr/local ] ;
PKG_CONFIG_PATH = ${jamWord(environment.PKG_CONFIG_PATH)} ;
PKG_CONFIG_PACKAGES = ${packages.map(jamWord).join(' ')} ;
OWNED_PKG_CONFIG_PACKAGES = ${owned.map(jamWord).join(' ')} ;
`;
  return [header, DEPENDENCY_RULE, ...sections].join('\n');
}

function targetsOf(
  name: string,
  { cflags, libs, prefix, isOwned }: { cflags: string; libs: string; prefix: string; isOwned: boolean },
): string {
  const copy = `cp -pRf ${shellLine([`${prefix}/.`])} "$(INSTALL_PREFIX)"`;
  // The copy is tried twice. Two copies at once can race to make a folder, and the loser succeeds on its second try.
  return `alias ${name}-package : : : : ${[cflags && `<cflags>${cflags}`, libs && `<linkflags>${libs}`].filter(Boolean).map(jamWord).join(' ')} ;
actions copy-${name}
{
    mkdir -p "$(INSTALL_PREFIX)" && { ${copy} 2>/dev/null || { sleep 1 ; ${copy} ; } ; } && rm -f "$(INSTALL_PREFIX)/needy.status"
}
notfile.notfile install-${name}-package : @$(__name__).copy-${name} ;
alias install-${name}-package-if-owned ${isOwned ? `: install-${name}-package ` : ''};
hide install-${name}-package install-${name}-package-if-owned ;
`;
}
