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

/**
 * Flags that make a compiler's answer depend on something that has no stamp: this machine's processor, or a file that
 * the compiler doesn't list. With such a flag, the answer is not remembered.
 */
const UNSTAMPED =
  /=native|^(@|-xHost|--?specs|--config|-B|-include|-imacros|-fplugin|-Wp,|-Xpreprocessor|-Xclang|-wrapper)/;

interface Remembered {
  identity: CompilerIdentity;
  stamps: Stamp[];
}

/** Returns a compiler's identity from an earlier run, unless a file that the identity depends on has changed. */
export function recallCompiler(question: string, environment: Environment): CompilerIdentity | undefined {
  const known = recall<Remembered>('compilers', digestOf(question), environment);
  if (!known?.stamps.every(stillHolds)) return undefined;
  // A shortcut recorded from this run must depend on the same files, even though the compiler was not run.
  for (const [asked, file] of known.stamps) noteRead(asked, file);
  return known.identity;
}

/** Saves a compiler's identity for later runs, unless one of its files changed too recently to trust the stamp. */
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
 * Returns stamps of the files and folders that a compiler's answer depends on, from what it printed under `-v -H`.
 * Returns undefined unless the program is GCC or Clang itself, because a script or a launcher may depend on anything.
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
  // Clang uses the C++ library of the newest GCC, so installing another GCC can change its answer.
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
