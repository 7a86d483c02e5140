import path from 'node:path';
import { digestOf } from '../base/digest.js';
import { isDirectory, namesIn, readState, remove, writeAtomically } from '../host/files.js';
import type { Layout } from '../needs/layout.js';

/** What one CMake build folder uses of the workspace. It is written each time the folder is configured. */
export interface BuildFolder {
  format: 1;
  /** CMake's build folder. */
  folder: string;
  /** The file in there that names the installations. The folder is living for as long as this file's folder exists. */
  targetsFile: string;
  /** The folders below the workspace whose installations it uses. */
  uses: string[];
  /** The flag variables that CMake took from the environment when it first configured. */
  inherited: Record<string, string>;
  /** For each configuration that matches no profile, the entry of `profiles` that it would match. */
  unmatched: { configuration: string; profile: Record<string, string> }[];
}

function recordsOf({ workspace }: Layout): string {
  return path.join(workspace, '.needy', 'build-folders');
}

function recordFile(layout: Layout, targetsFile: string): string {
  return path.join(recordsOf(layout), `${digestOf(targetsFile).slice(0, 16)}.json`);
}

export function readBuildFolder(layout: Layout, targetsFile: string): BuildFolder | undefined {
  return readRecord(recordFile(layout, targetsFile));
}

export function recordBuildFolder(layout: Layout, record: BuildFolder): void {
  writeAtomically(recordFile(layout, record.targetsFile), JSON.stringify(record));
}

/** The build folders that still exist. With `forgetOthers`, the records of those that don't are removed. */
export function livingBuildFolders(layout: Layout, { forgetOthers = false } = {}): BuildFolder[] {
  return namesIn(recordsOf(layout)).flatMap((name) => {
    const file = path.join(recordsOf(layout), name);
    const record = readRecord(file);
    if (record && isDirectory(path.dirname(record.targetsFile))) return record;
    if (record && forgetOthers) remove(file);
    return [];
  });
}

function readRecord(file: string): BuildFolder | undefined {
  const record = readState<BuildFolder>(file);
  return record?.format === 1 ? record : undefined;
}
