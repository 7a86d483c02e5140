import fs from 'node:fs';
import { diskSessionOf } from './disk-session.js';
import { type Question, unobserved } from './observer.js';

/** An answer of the file system, short enough to keep and quick to ask for again. */
export type Stamp = [question: Question, file: string, answer: string];

/** The kernel's clock for file times advances in ticks. A file system with whole seconds may round to two. */
const SETTLES_IN_MS = { fine: 20, coarse: 2000 };

// Node's own functions are used here, because a stamp is how the observer answers a read, and is not itself one.
const { statSync, lstatSync, realpathSync } = fs;

function statsOf(question: Question, file: string): fs.Stats | undefined {
  try {
    return (question === 'lstat' ? lstatSync : statSync)(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** No edit can set the change time back, whatever it does to the size and the modification time. */
function answerTo(question: Question, file: string): string {
  if (question === 'session') return unobserved(() => diskSessionOf(file));
  const stats = statsOf(question, file);
  if (!stats) return '';
  if (question === 'real') return realpathSync.native(file);
  if (!stats.isFile() && !stats.isSymbolicLink() && question !== 'list') return `${stats.mode}`;
  return `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

export function stampOf(question: Question, file: string): Stamp {
  return [question, file, answerTo(question, file)];
}

export function stillHolds([question, file, answer]: Stamp): boolean {
  return answerTo(question, file) === answer;
}

/** Whether the file last changed so long before the time that any change since then has given it another stamp. */
export function wasSettled([question, , answer]: Stamp, atMs: number): boolean {
  const changedAtMs = question === 'real' || question === 'session' ? NaN : Number(answer.split(' ')[4]);
  return !(changedAtMs > atMs - SETTLES_IN_MS[changedAtMs % 1000 === 0 ? 'coarse' : 'fine']);
}
