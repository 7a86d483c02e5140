import path from 'node:path';
import type { Environment } from '../base/context.js';
import { isFile } from '../host/files.js';
import { findExecutable, splitSearchPath } from '../host/find-executable.js';
import { runProcess } from '../host/processes.js';

export interface PackageDescription {
  version: string;
  cflags: string;
  libs: string;
}

export function findPkgConfig(environment: Environment): string | undefined {
  const names = [environment.PKG_CONFIG ?? [], 'pkg-config', 'pkgconf'].flat();
  return names.map((name) => findExecutable(name, environment)).find(Boolean);
}

/** Runs pkg-config and returns its output. Returns undefined if pkg-config fails or is not installed. */
export async function askPkgConfig(
  args: string[],
  environment: Environment,
  signal: AbortSignal,
): Promise<string | undefined> {
  const program = findPkgConfig(environment);
  if (!program) return undefined;
  const { status, stdout } = await runProcess([program, ...args], { environment, signal });
  return status === 0 ? stdout.trim() : undefined;
}

/** Returns a package's version and flags from pkg-config, or undefined if pkg-config doesn't find the package. */
export async function describePackage(
  name: string,
  environment: Environment,
  signal: AbortSignal,
): Promise<PackageDescription | undefined> {
  const ask = (...flags: string[]): Promise<string | undefined> => askPkgConfig([...flags, name], environment, signal);
  const version = await ask('--modversion');
  if (version === undefined) return undefined;
  const [cflags = '', libs = ''] = await Promise.all([ask('--cflags'), ask('--libs')]);
  return { version, cflags, libs };
}

/** Describes a package if the caller's PKG_CONFIG_PATH provides it without help from pkg-config's default folders. */
export async function findOverride(
  name: string,
  environment: Environment,
  signal: AbortSignal,
): Promise<PackageDescription | undefined> {
  const hasIt = (folder: string): boolean =>
    ['.pc', '-uninstalled.pc'].some((ending) => isFile(path.join(folder, name + ending)));
  if (!splitSearchPath(environment.PKG_CONFIG_PATH).some(hasIt)) return undefined;
  const found = await askPkgConfig(['--exists', name], { ...environment, PKG_CONFIG_LIBDIR: '' }, signal);
  return found === undefined ? undefined : describePackage(name, environment, signal);
}
