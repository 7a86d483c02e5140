import { statOf } from '../../host/files.js';
import { stampOf, stillHolds, wasSettled } from '../../host/stamps.js';
import type { Outputs } from '../results.js';
import { type Session, Uncacheable } from '../session.js';
import type { Tool } from './identify-tool.js';
import { type Compile, hasOption } from './parse-arguments.js';

/** The outputs that a compile may leave unwritten. Clang, for example, ignores `-gsplit-dwarf` without `-g`. */
const OPTIONAL = ['notes', 'debug'];

/** Returns the outputs without the optional ones that are not there. */
export function keepOutputs(outputs: Outputs, isThere: (name: string) => boolean): Outputs {
  return Object.fromEntries(Object.entries(outputs).filter(([name]) => !OPTIONAL.includes(name) || isThere(name)));
}

/**
 * Call this before the compiler runs. It returns a function that tells afterwards which outputs were written, so that a
 * file from an earlier compile is never stored.
 */
export function watchOutputs(outputs: Outputs): () => Outputs {
  const atMs = Date.now();
  const before = new Map(OPTIONAL.flatMap((name) => (outputs[name] ? [[name, stampOf('stat', outputs[name])]] : [])));
  return () =>
    keepOutputs(outputs, (name) => {
      const stamp = before.get(name)!;
      if (!stillHolds(stamp)) return statOf(outputs[name]!) !== undefined;
      if (!wasSettled(stamp, atMs)) throw new Uncacheable('missing-output', `${outputs[name]} may be an old file`);
      return false;
    });
}

/**
 * GCC stamps coverage notes with the time, to tell them from older counts. With `-frandom-seed` it can't, and deletes
 * the counts instead. A hit deletes nothing, so this throws Uncacheable if there are counts to delete.
 */
export function requireNoCounts(compile: Compile, { family }: Tool, { files }: Session): void {
  const counts = compile.outputs.notes?.replace(/gcno$/, 'gcda');
  if (counts && family === 'gcc' && hasOption(compile, /^-frandom-seed/) && files.kindOf(counts) !== 'absent')
    throw new Uncacheable('extra-output', `the compiler deletes ${counts}`);
}
