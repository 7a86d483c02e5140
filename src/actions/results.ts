import { statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import type { ActionFiles } from './action-store.js';
import { replaceOutput } from './replace-output.js';
import type { Ran } from './run-command.js';
import { Uncacheable } from './session.js';

/** A command's output files, by the names that they have in its action. */
export type Outputs = Record<string, string>;

/** What a command that succeeded has made. Throws Uncacheable if that can't be kept. */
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

/** Writes the files that the caller names, never those that an object does. Undefined if that fails, so that the command can say why. */
export function deliverResult(files: ActionFiles, outputs: Outputs): Ran | undefined {
  const [stdout, stderr] = [files.get('stdout')?.bytes, files.get('stderr')?.bytes];
  if (!stdout || !stderr || !Object.keys(outputs).every((name) => files.has(`outputs/${name}`))) return undefined;
  const isWritten = Object.entries(outputs).every(([name, file]) => {
    const { bytes, mode } = files.get(`outputs/${name}`)!;
    return replaceOutput(file, bytes, mode);
  });
  return isWritten ? { status: 0, stdout, stderr } : undefined;
}
