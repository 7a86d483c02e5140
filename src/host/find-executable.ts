import path from 'node:path';
import type { Environment } from '../base/context.js';
import { namesIn, statOf } from './files.js';

export function splitSearchPath(value: string | undefined): string[] {
  return (value ?? '').split(path.delimiter).filter(Boolean);
}

/**
 * Finds the program that a shell would run for this name. The `which` package does the same, but it looks at files with
 * Node's own functions. The observer would miss those reads, so a recorded answer would still be used after a program
 * was installed or removed.
 */
export function findExecutable(name: string, environment: Environment): string | undefined {
  const windows = process.platform === 'win32';
  const bases =
    path.basename(name) === name ? splitSearchPath(environment.PATH).map((f) => path.join(f, name)) : [name];
  const found = bases
    .flatMap((base) => (windows ? [`${base}.exe`, `${base}.cmd`, `${base}.bat`, base] : [base]))
    .find((file) => {
      const stats = statOf(file);
      return stats?.isFile() && (windows || (stats.mode & 0o111) !== 0);
    });
  return found && path.resolve(found);
}

/**
 * Finds one of Apple's tools, or else LLVM's equivalent, which Linux distributions install with a version in its name.
 */
export function findLlvmTool(name: string, environment: Environment): string | undefined {
  const twin = `llvm-${name.replaceAll('_', '-')}`;
  const versioned = splitSearchPath(environment.PATH)
    .flatMap(namesIn)
    .filter((entry) => entry.replace(/-\d+$/, '') === twin);
  return [name, ...versioned].map((candidate) => findExecutable(candidate, environment)).find(Boolean);
}
