import path from 'node:path';
import { NeedyError } from '../base/errors.js';
import { isFile, writeAtomically } from '../host/files.js';
import * as fs from '../host/fs.js';
import { type Layout, sourceDirectory } from './layout.js';

/**
 * The content of needs/config.json. The original Needy writes this file without `format`, and can read our version too.
 */
interface WorkspaceSettings {
  format?: number;
  libraries?: Record<string, { development_mode?: boolean; path?: string } | undefined>;
}

export interface DevMode {
  enabled: boolean;
  /** The user's own checkout, to build in place of the workspace's source. */
  path?: string | undefined;
}

function fileOf({ workspace }: Layout): string {
  return path.join(workspace, 'config.json');
}

function read(layout: Layout): WorkspaceSettings {
  const text = isFile(fileOf(layout)) ? fs.readFileSync(fileOf(layout), 'utf8').trim() : '';
  let settings: WorkspaceSettings;
  try {
    settings = (JSON.parse(text || '{}') as WorkspaceSettings | null) ?? {};
  } catch {
    throw new NeedyError('invalid-file', `${fileOf(layout)} is not valid JSON`, {
      hint: 'it says which libraries are in dev mode; mend it, or remove it',
    });
  }
  if (Number(settings.format) > 1)
    throw new NeedyError('invalid-file', `${fileOf(layout)} is that of a newer Needy`, { hint: 'upgrade Needy' });
  return settings;
}

/** Returns the dev mode of every library that is in dev mode, or once was. */
export function readDevModes(layout: Layout): Map<string, DevMode> {
  const entries = Object.entries(read(layout).libraries ?? {});
  return new Map(
    entries.map(([name, entry]) => [
      name,
      { enabled: Boolean(entry?.development_mode), path: entry?.path && path.resolve(layout.root, entry.path) },
    ]),
  );
}

export function writeDevMode(layout: Layout, library: string, { enabled, path: own }: DevMode): void {
  const settings = read(layout);
  const libraries = { ...settings.libraries, [library]: { development_mode: enabled, path: own } };
  writeAtomically(fileOf(layout), `${JSON.stringify({ ...settings, format: 1, libraries }, null, 2)}\n`);
}

/**
 * Returns the folder that a library is built from: the user's own checkout in dev mode, or else its source in the
 * workspace.
 */
export function workingSource(layout: Layout, library: string, devMode: DevMode | undefined): string {
  return (devMode?.enabled && devMode.path) || sourceDirectory(layout, library);
}
