import path from 'node:path';
import { isDirectory, isFile, namesIn, readState } from '../../../host/files.js';
import { findExecutable } from '../../../host/find-executable.js';
import { Git } from '../../../sources/git.js';
import type { Importing } from '../manifest.js';
import { readManifestText } from '../read-manifest-text.js';

export interface BaselineVersion {
  version: string;
  /** Set if the version is not certain to be the one that the manifest's baseline gives. */
  doubt?: string | undefined;
}

interface BaselineFile {
  default?: Record<string, { baseline?: string } | undefined>;
}

/**
 * Returns a way to look up the version that vcpkg would give a port. It asks the manifest's baseline in vcpkg's clone,
 * then what vcpkg installed for this project, and then the files that vcpkg's folder has now.
 */
export async function findBaseline(
  folder: string,
  commit: string | undefined,
  importing: Importing,
): Promise<(port: string) => BaselineVersion | undefined> {
  const { context } = importing;
  const below = ['', 'external', 'extern', 'third_party', 'deps'].map((parent) => path.join(folder, parent, 'vcpkg'));
  const root = [context.environment.VCPKG_ROOT || [], below]
    .flat()
    .map((each) => path.resolve(context.directory, each))
    .find((each) => ['versions', 'ports'].some((name) => isDirectory(path.join(each, name))));

  let pinned: BaselineFile | undefined;
  if (root && commit && /^[0-9a-f]{7,64}$/i.test(commit) && findExecutable('git', context.environment)) {
    const git = new Git({ directory: root, offline: true }, context);
    const { status, stdout } = await git.attempt(['show', `${commit}:versions/baseline.json`]);
    if (status === 0) pinned = JSON.parse(stdout) as BaselineFile;
  }
  const installed = readInstalled(folder);
  const current =
    root === undefined ? undefined : readState<BaselineFile>(path.join(root, 'versions', 'baseline.json'));

  return (port) => {
    const certain = pinned?.default?.[port]?.baseline ?? installed.get(port);
    if (certain) return { version: certain };
    const own = root && readState<Record<string, string>>(path.join(root, 'ports', port, 'vcpkg.json'));
    const version =
      current?.default?.[port]?.baseline ??
      Object.entries(own ?? {}).find(([key]) => /^version(-semver|-date|-string)?$/.test(key))?.[1];
    const doubt =
      commit && `vcpkg's folder lacks the baseline ${commit.slice(0, 10)}, so this is the version that it has now`;
    return version === undefined ? undefined : { version, doubt };
  };
}

/** Reads vcpkg's list of installed ports, which lies beside the manifest or in a build folder such as out/build/debug. */
function readInstalled(folder: string): Map<string, string> {
  const within = (parent: string, depth: number): string[] => {
    const names = namesIn(parent).filter((name) => depth > 0 || /build|^out$/i.test(name));
    const children = depth < 3 ? names.map((name) => path.join(parent, name)).filter(isDirectory) : [];
    return [parent, ...children.flatMap((child) => within(child, depth + 1))];
  };
  const status = within(folder, 0)
    .map((each) => path.join(each, 'vcpkg_installed', 'vcpkg', 'status'))
    .find(isFile);
  const versions = new Map<string, string>();
  if (!status) return versions;
  // vcpkg appends changes as numbered files, and folds them into the status file only on a later run.
  const updates = path.join(status, '..', 'updates');
  for (const file of [status, ...namesIn(updates).map((name) => path.join(updates, name))].filter(isFile)) {
    for (const paragraph of readManifestText(file, file).split('\n\n')) {
      const field = (name: string): string | undefined => new RegExp(`^${name}: (.*)$`, 'm').exec(paragraph)?.[1];
      const [port, version] = [field('Package'), field('Version')];
      if (!port || !version) continue;
      if (/\b(not|half)-installed/.test(field('Status') ?? '')) versions.delete(port);
      else versions.set(port, version);
    }
  }
  return versions;
}
