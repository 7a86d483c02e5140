import path from 'node:path';
import { isDirectory, namesIn } from '../host/files.js';
import { mainPackages, OWN_DESCRIPTION, readPackages, SYSTEM_VARIABLE } from '../toolchain/read-package.js';
import { surveyLibraries } from '../toolchain/survey-libraries.js';
import type { Build } from './build.js';
import { installFile } from './install-file.js';

/**
 * Writes .pc files for a library that installed none. Each `lib*` file gets a .pc file, and another under the library's
 * own name links them all.
 */
export async function writePkgConfigFiles(build: Build): Promise<void> {
  const { prefix, definition, dependencies, version, target } = build.setup;
  if (readPackages(prefix).length > 0) return;
  const nm = build.environment.NM ?? build.findTool('nm');
  const askNm = async (args: string[]): Promise<string> => (nm ? (await build.ask([nm, ...args])).stdout : '');
  const packages = await surveyLibraries(definition.name, prefix, target, askNm);
  if (packages.get(definition.name)!.names.length === 0 && namesIn(path.join(prefix, 'include')).length === 0) return;

  // The dependencies go into Requires, because the library's headers may include theirs, and a static library needs
  // them on the link line.
  const homeOf = (name: string): string[] =>
    dependencies.filter((home) => path.relative(build.setup.installations, home).startsWith(name + path.sep));
  const required = [...new Set(definition.dependencies)].flatMap((name) =>
    mainPackages(homeOf(name).flatMap(readPackages), name).map((each) => each.name),
  );
  const folders = ['-L${libdir}', ...(isDirectory(path.join(prefix, 'lib64')) ? ['-L${prefix}/lib64'] : [])];
  for (const [name, { names, system }] of packages) {
    const lines = [
      'prefix=${pcfiledir}/../..',
      'exec_prefix=${prefix}',
      'libdir=${prefix}/lib',
      'includedir=${prefix}/include',
      `${SYSTEM_VARIABLE}=${system.join(' ')}`,
      '',
      `Name: ${name}`,
      `Description: ${definition.name}${OWN_DESCRIPTION}`,
      `Version: ${version ?? 0}`,
      `Requires: ${required.sort().join(', ')}`,
      'Cflags: -I${includedir}',
      `Libs: ${[...folders, ...names.map((library) => `-l${library}`), ...system].join(' ')}`,
    ];
    installFile(path.join(prefix, 'lib', 'pkgconfig', `${name}.pc`), `${lines.join('\n')}\n`);
  }
}
