import path from 'node:path';
import { NeedyError } from '../../base/errors.js';
import * as fs from '../../host/fs.js';
import { withTemporaryFolder } from '../../host/temporary-file.js';
import type { DeployedFolder, Uses } from './deployed-folder.js';
import type { Deployment, Shipped } from './deployment.js';
import { findLicenseTexts, type LicenseText } from './find-license-texts.js';
import { findProgram, findSharedLibraries } from './find-programs.js';
import { relink } from './relink.js';
import { type DeployReport, reportDeployment } from './report-deployment.js';
import { type Loads, traceLoads } from './trace-loads.js';
import { warnOfOtherCompilers } from './warn-of-other-compilers.js';

/** Stands for the program in the folder's record when none was named. */
const ALL_LIBRARIES = '*';

/**
 * Fills a folder with the programs, the shared libraries that they load, and the libraries' licence texts. With no
 * program, it takes every shared library. Nothing in the folder changes until all of them are found and prepared.
 */
export async function deploy(programs: string[], deployment: Deployment): Promise<DeployReport> {
  const { folder, installations, mayReplace } = deployment;
  const starts =
    programs.length > 0 ? programs.map((given) => findProgram(given, deployment)) : findSharedLibraries(deployment);
  warnOfOtherCompilers(starts, deployment);
  const loads = traceLoads(starts, deployment);
  const installed = installations.requireAll(loads.shipped.flatMap(({ owner }) => owner ?? []));
  requireAllFound(loads);
  const licenses = await findLicenseTexts(installed, deployment);

  const uses = usesOf(loads, licenses, programs.length > 0);
  const originals = [...loads.shipped, ...licenses].map(({ file }) => file);
  folder.requireRoomFor([...new Set(Object.values(uses).flat())], originals, { mayReplace });

  const removed = await withTemporaryFolder(async (scratch) => {
    const copies = new Map(loads.shipped.map((each, index) => [each, path.join(scratch, String(index))]));
    for (const [shipped, copy] of copies) {
      fs.copyFileSync(shipped.file, copy, fs.constants.COPYFILE_FICLONE);
      fs.chmodSync(copy, 0o600);
      await relink(copy, shipped, deployment);
    }
    return folder.update(uses, () => {
      for (const [shipped, copy] of copies) putBinary(shipped, copy, folder);
      for (const text of licenses) folder.putFile(text.path, text.file, 0o644);
    });
  });
  return reportDeployment(loads, licenses, removed, deployment);
}

function requireAllFound({ left }: Loads): void {
  const [first, ...others] = left
    .filter(({ provider }) => provider === undefined)
    .map(({ name, neededBy }) => `${name}, which is needed by ${[...neededBy].map(({ file }) => file).join(' and ')}`);
  if (first === undefined) return;
  throw new NeedyError('workspace', `can't find ${first}`, {
    detail: others.map((other) => `nor ${other}`),
    hint: 'if the library is your own, name its file as one more PROGRAM; otherwise run "needy satisfy" and link again',
  });
}

function usesOf({ shipped, closures }: Loads, licenses: LicenseText[], hasPrograms: boolean): Uses {
  const pathsOf = (files: Iterable<Shipped>): string[] =>
    [...[...files].flatMap((each) => [each.path, ...each.aliases]), ...licenses.map((text) => text.path)].sort();
  if (!hasPrograms) return { [ALL_LIBRARIES]: pathsOf(shipped) };
  return Object.fromEntries([...closures].map(([program, files]) => [program.path, pathsOf(files)]));
}

function putBinary(shipped: Shipped, copy: string, folder: DeployedFolder): void {
  folder.putFile(shipped.path, copy, 0o755);
  for (const alias of shipped.aliases) {
    // A link keeps a library from being loaded twice, but making a link on Windows takes a privilege.
    if (shipped.binary.format === 'PE') folder.putFile(alias, copy, 0o755);
    else folder.putLink(alias, path.posix.basename(shipped.path));
  }
}
