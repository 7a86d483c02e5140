import path from 'node:path';
import type { Environment } from '../base/context.js';
import { digestOf } from '../base/digest.js';
import { splitWords } from '../base/shell.js';
import { recall, remember } from '../config/state-folder.js';
import { isFile, readStart } from '../host/files.js';
import * as fs from '../host/fs.js';
import { noteRead } from '../host/observer.js';
import { type Stamp, stampOf, stillHolds, wasSettled } from '../host/stamps.js';
import type { CompilerIdentity } from './compiler-identity.js';
import { searchPathsIn } from './compiler-output.js';

/** Flags that bring in this processor, or a file that the compiler doesn't list. */
const UNSTAMPED =
  /=native|^(@|-xHost|--?specs|--config|-B|-include|-imacros|-fplugin|-Wp,|-Xpreprocessor|-Xclang|-wrapper)/;

interface Remembered {
  identity: CompilerIdentity;
  stamps: Stamp[];
}

/** What a compiler answered before, if no file that made the answer has changed. */
export function recallCompiler(question: string, environment: Environment): CompilerIdentity | undefined {
  const known = recall<Remembered>('compilers', digestOf(question), environment);
  if (!known?.stamps.every(stillHolds)) return undefined;
  // The record of this run must depend on the same files.
  for (const [asked, file] of known.stamps) noteRead(asked, file);
  return known.identity;
}

export function rememberCompiler(
  question: string,
  known: Remembered,
  askedAtMs: number,
  environment: Environment,
): void {
  if (known.stamps.every((stamp) => wasSettled(stamp, askedAtMs)))
    remember('compilers', digestOf(question), known, environment);
}

/**
 * The files that made a compiler's answer, from what it printed under `-v -H`. Undefined unless the program is GCC or
 * Clang itself: a script or a launcher may depend on anything.
 */
export function stampsOfCompiler([program, ...flags]: string[], log: string): Stamp[] | undefined {
  const proper = splitWords(/^.*cc1(plus)?"? .*/m.exec(log)?.[0])[0];
  const driver = /^COLLECT_GCC=(.*)/m.exec(log)?.[1] ?? proper;
  if (!proper || !driver || ![proper, driver].every((file) => path.isAbsolute(file) && isFile(file))) return undefined;
  const real = fs.realpathSync(program!);
  if (real !== fs.realpathSync(driver) || readStart(real, 2).toString() === '#!') return undefined;
  if (flags.some((flag) => UNSTAMPED.test(flag)) || /^(Reading specs|Configuration file)/m.test(log)) return undefined;
  const { searched, absent } = searchPathsIn(log);
  const headers = [...log.matchAll(/^\.+ (.*)/gm)].map(([, file]) => file!);
  // Clang takes the C++ library of the newest GCC.
  const installations = [...log.matchAll(/^Found candidate GCC installation: (.*)/gm)].map(([, folder]) =>
    path.dirname(folder!),
  );
  const files = [program!, proper, ...headers, ...searched.map((folder) => `${folder}/stdc-predef.h`)];
  const folders = [path.dirname(real), path.dirname(proper), ...searched, ...absent, ...installations];
  if (![...files, ...folders].every((file) => path.isAbsolute(file))) return undefined;
  return [
    ...[...new Set(files)].map((file) => stampOf('stat', file)),
    ...[...new Set(folders)].map((folder) => stampOf('list', folder)),
  ];
}
