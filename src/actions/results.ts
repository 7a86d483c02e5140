import { statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { ActionFiles } from './action-store.js';
import { replaceOutput } from './replace-output.js';
import type { Ran } from './run-command.js';
import { Uncacheable } from './session.js';

/** A command's output files, by the names that they have in its action. */
export type Outputs = Record<string, string>;

/**
 * Collects what a successful command printed and wrote. Throws Uncacheable if an output is missing or the result is too
 * large.
 */
export function captureResult(
  { stdout, stderr }: Pick<Ran, 'stdout' | 'stderr'>,
  outputs: Outputs,
  maxBytes: number,
): ActionFiles {
  const files: ActionFiles = new Map(
    Object.entries({ stdout, stderr }).map(([name, bytes]) => [name, { mode: 0o644, bytes }]),
  );
  let total = stdout.length + stderr.length;
  for (const [name, file] of Object.entries(outputs)) {
    const stats = statOf(file);
    if (!stats?.isFile()) throw new Uncacheable('missing-output', file);
    if ((total += stats.size) > maxBytes && maxBytes > 0) throw new Uncacheable('too-large', file);
    files.set(`outputs/${name}`, { mode: stats.mode & 0o100 ? 0o755 : 0o644, bytes: fs.readFileSync(file) });
  }
  if (total > maxBytes && maxBytes > 0) throw new Uncacheable('too-large');
  return files;
}

/**
 * Writes a stored result to the caller's output paths. A path is never taken from the cached object. Returns undefined
 * if a file is missing or can't be written, so that the real command runs and reports the problem.
 */
export function deliverResult(files: ActionFiles, outputs: Outputs): Ran | undefined {
  const [stdout, stderr] = [files.get('stdout')?.bytes, files.get('stderr')?.bytes];
  if (!stdout || !stderr || !Object.keys(outputs).every((name) => files.has(`outputs/${name}`))) return undefined;
  const isWritten = Object.entries(outputs).every(([name, file]) => {
    const { bytes, mode } = files.get(`outputs/${name}`)!;
    return replaceOutput(file, bytes, mode);
  });
  return isWritten ? { status: 0, stdout, stderr } : undefined;
}
