import path from 'node:path';
import { NeedyError } from '../base/errors.js';
import { ancestors } from '../base/paths.js';
import { isFile, namesIn, statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import { BUILD_FOLDERS_FOLDER, type Profile, PROFILES_FOLDER } from './profile.js';

const NEEDS_FILE_NAMES = ['needs.yaml', 'needs.yml', 'needs.json'];

/** Marks a build directory as complete. It belongs to the workspace, never to a distribution. */
export const STATUS_FILE = 'needy.status';

/** Where a project's files are. The folders are real paths, since that is how compilers and linkers record them. */
export interface Layout {
  root: string;
  needsFile: string;
  lockFile: string;
  workspace: string;
}

/** A target under the names that needs files and the workspace use. */
export interface NamedTarget {
  /** The spelling in keys: `linux`, `macos`. */
  platform: string;
  /** The spelling in templates and folders: `generic`, `osx`. */
  identifier: string;
  architecture: string;
  isHostPlatform: boolean;
  /** How to build for it. Unset means `release` as it is built in. */
  profile?: Profile | undefined;
}

export function needsFilesIn(folder: string): string[] {
  return NEEDS_FILE_NAMES.filter((name) => isFile(path.join(folder, name)));
}

/** Finds the nearest project at or above a folder. Returns undefined if none of those folders has a needs file. */
export function findLayout(folder: string): Layout | undefined {
  const root = ancestors(fs.realpathSync(folder)).find((candidate) => needsFilesIn(candidate).length > 0);
  if (root === undefined) return undefined;
  const names = needsFilesIn(root);
  if (names.length > 1) {
    throw new NeedyError('invalid-file', `${root} has more than one needs file: ${names.join(', ')}`, {
      hint: 'keep one',
    });
  }
  return layoutAt(root, names[0]);
}

export function layoutAt(root: string, needsFile = NEEDS_FILE_NAMES[0]!): Layout {
  return {
    root,
    needsFile: path.join(root, needsFile),
    lockFile: path.join(root, 'needs.lock'),
    workspace: realWorkspace(path.join(root, 'needs')),
  };
}

/** The workspace may be a link, even to a folder that is yet to be made. */
function realWorkspace(workspace: string): string {
  if (statOf(workspace)) return fs.realpathSync(workspace);
  if (!fs.lstatSync(workspace, { throwIfNoEntry: false })) return workspace;
  const target = path.resolve(path.dirname(workspace), fs.readlinkSync(workspace));
  const existing = ancestors(target).find(statOf)!;
  return path.join(fs.realpathSync(existing), path.relative(existing, target));
}

export function sourceDirectory(layout: Layout, library: string): string {
  return path.join(layout.workspace, library, 'source');
}

export function buildDirectory(layout: Layout, library: string, target: NamedTarget, suffix = ''): string {
  return path.join(installationsOf(layout, target), library, 'build', target.identifier, target.architecture, suffix);
}

export function universalDirectory(layout: Layout, library: string, name: string, target: NamedTarget): string {
  return path.join(installationsOf(layout, target), library, 'build', 'universal', name);
}

/**
 * The folder that holds the installations of a target's profile. It is laid out as the workspace is, so that each
 * installation keeps its position relative to its dependencies', and one distribution fits into any profile's folder.
 */
export function installationsOf({ workspace }: Layout, { profile }: NamedTarget): string {
  return path.join(workspace, profile?.folder ?? '');
}

/** Every folder that holds installations at present, by its path from the workspace. */
export function profileFolders({ workspace }: Layout): string[] {
  const below = (top: string): string[] => namesIn(path.join(workspace, top)).map((name) => path.join(top, name));
  return ['', ...below(PROFILES_FOLDER), ...below(BUILD_FOLDERS_FOLDER)];
}
