import path from 'node:path';
import type { Context, Environment } from '../base/context.js';
import { isFile } from '../host/files.js';
import { findExecutable, splitSearchPath } from '../host/find-executable.js';
import { type ProcessResult, runProcess } from '../host/processes.js';
import { rememberingAnswer } from './remembering-answer.js';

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

/** The variables that pkg-config and pkgconf read, and those that choose the libraries that they load. */
const READ_VARIABLE =
  /^(PKG_?CONF|LD_|DYLD_|(C|CPLUS|OBJC)_INCLUDE_PATH$|(CPATH|LIBRARY_PATH|DESTDIR|POSIXLY_CORRECT)$)/;

type Caller = Pick<Context, 'environment' | 'signal'>;

/**
 * Runs pkg-config on a package once for each of the flags, and returns the outputs, or undefined if the first run fails.
 * The answer is remembered until a file that it depends on changes.
 */
async function askAbout(
  name: string,
  [first, ...others]: string[],
  environment: Environment,
  { environment: caller, signal }: Caller,
): Promise<string[] | undefined> {
  const program = findPkgConfig(environment);
  if (!program) return undefined;
  const names = Object.keys(environment).filter((variable) => READ_VARIABLE.test(variable));
  const variables = names.sort().map((variable) => [variable, environment[variable]]);
  return rememberingAnswer(JSON.stringify([program, name, first, others, variables]), caller, async () => {
    const run = (...args: string[]): Promise<ProcessResult> => runProcess([program, ...args], { environment, signal });
    const [found, defaults] = await Promise.all([run(first!, name), run('--variable=pc_path', 'pkg-config')]);
    const results = [found, ...(found.status === 0 ? await Promise.all(others.map((flag) => run(flag, name))) : [])];
    const outputs = results.map(({ status, stdout }) => (status === 0 ? stdout.trim() : ''));
    // Any other status, such as that of a program that was killed, says nothing about the package.
    const isSure = defaults.status === 0 && results.every(({ status }) => status === 0 || status === 1);
    const { stampsOfPackage } = await import('./stamps-of-package.js');
    return {
      answer: found.status === 0 ? outputs : undefined,
      stamps: isSure ? stampsOfPackage(name, program, defaults.stdout.trim(), environment) : undefined,
    };
  });
}

/** Returns a package's version and flags from pkg-config, or undefined if pkg-config doesn't find the package. */
export async function describePackage(
  name: string,
  environment: Environment,
  caller: Caller,
): Promise<PackageDescription | undefined> {
  const outputs = await askAbout(name, ['--modversion', '--cflags', '--libs'], environment, caller);
  return outputs && { version: outputs[0]!, cflags: outputs[1]!, libs: outputs[2]! };
}

/** Describes a package if the caller's PKG_CONFIG_PATH provides it without help from pkg-config's default folders. */
export async function findOverride(
  name: string,
  environment: Environment,
  caller: Caller,
): Promise<PackageDescription | undefined> {
  const hasIt = (folder: string): boolean =>
    ['.pc', '-uninstalled.pc'].some((ending) => isFile(path.join(folder, name + ending)));
  if (!splitSearchPath(environment.PKG_CONFIG_PATH).some(hasIt)) return undefined;
  const found = await askAbout(name, ['--exists'], { ...environment, PKG_CONFIG_LIBDIR: '' }, caller);
  return found === undefined ? undefined : describePackage(name, environment, caller);
}
