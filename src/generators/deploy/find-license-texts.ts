import path from 'node:path';
import { canonicalJson } from '../../base/canonical-json.js';
import { isFile, namesIn } from '../../host/files.js';
import { listTree } from '../../host/list-tree.js';
import { isPrebuilt } from '../../needs/uses-compiler.js';
import type { PlannedLibrary } from '../../plan/plan-library.js';
import { withRun } from '../../satisfy/run.js';
import { fetchIfNeeded } from '../../satisfy/source-commands.js';
import { foldersBelow } from '../../toolchain/add-dependencies.js';
import { licenseFilesIn } from '../license-files.js';
import type { Deployment } from './deployment.js';
import type { Installation } from './installations.js';

/** A file that grants nothing, but that the Apache licence and others require to be passed on. */
const NOTICE_FILE = /^(notices?|patents|third[-_]?party[-_]?(notices?|licen[cs]es?))(\.(txt|md|rst))?$/i;

export interface LicenseText {
  library: string;
  file: string;
  /** Where it goes, such as `licenses/fmt/LICENSE`. */
  path: string;
}

/** Finds the licence texts of the installed libraries, and warns of each library that has none. */
export async function findLicenseTexts(installed: Installation[], deployment: Deployment): Promise<LicenseText[]> {
  const { checkout, libraries } = deployment;
  const warn = (message: string, hint: string): void => checkout.context.emit({ type: 'warning', message, hint });
  const libraryOf = (name: string): PlannedLibrary | undefined =>
    libraries.find(({ subject }) => subject.name === name);

  // A library that was restored from a cache has no source yet. A prebuilt one is installed with all its files.
  await withRun(checkout, {}, async (run) => {
    for (const library of installed.flatMap(({ name }) => libraryOf(name) ?? []))
      if (library.source.kind !== 'directory' && !isPrebuilt(library.definition)) await fetchIfNeeded(library, run);
  });

  return installed.flatMap(({ name, prefix, source }) => {
    const library = libraryOf(name);
    if (library && source && !source.directory && canonicalJson(source) !== canonicalJson(library.inputs.source)) {
      warn(
        `${name} was built from another source than the needs file now names, so its licence text may not match`,
        'run "needy satisfy", build the programs again, and deploy again',
      );
    }
    const isWhole = library ? isPrebuilt(library.definition) : deployment.toolchainNames.includes(name);
    const ofPackages = isWhole ? licensesOfPackages(name, prefix) : [];
    const tops = isWhole ? [prefix] : library ? sourceFoldersOf(library) : [];
    const folders = [...tops, ...(ofPackages.length > 0 ? [] : documentFoldersIn(prefix))];
    const folder = folders.find((each) => licenseFilesIn(each).length > 0);
    if (folder === undefined) {
      if (ofPackages.length > 0) return ofPackages;
      warn(
        `${name} has no licence file, so the folder holds no licence text for it`,
        `look for its terms in its README or its headers, and put them in ${path.join(deployment.folder.path, 'licenses', name)}`,
      );
      return [];
    }
    const notices = namesIn(folder).filter((each) => NOTICE_FILE.test(each) && isFile(path.join(folder, each)));
    const own = [...licenseFilesIn(folder), ...notices].map((each) => ({
      library: name,
      file: path.join(folder, each),
      path: `licenses/${name}/${each}`,
    }));
    return [...own, ...ofPackages];
  });
}

/** A prebuilt library may consist of several packages. Each keeps its texts in `share/licenses`, under any name. */
function licensesOfPackages(library: string, prefix: string): LicenseText[] {
  return foldersBelow([prefix], 'share/licenses')
    .flatMap((folder) => listTree(folder))
    .filter(({ file }) => isFile(file))
    .map((entry) => ({ library, file: entry.file, path: `licenses/${library}/${entry.path}` }));
}

function sourceFoldersOf({ source, sourceFolder, definition, isDev }: PlannedLibrary): string[] {
  const top = source.kind === 'directory' && !isDev ? source.path : sourceFolder;
  return [top, path.join(top, definition.project.root ?? '.')];
}

/** The folders in which an installation may hold its licence, for a source that has none at its top. */
function documentFoldersIn(prefix: string): string[] {
  return ['licenses', 'doc']
    .map((name) => path.join(prefix, 'share', name))
    .flatMap((folder) => [folder, ...namesIn(folder).map((name) => path.join(folder, name))]);
}
