import fs from 'node:fs';
import path from 'node:path';
import { checkOrigins } from './check-origins.js';

/** A test program does little, so one that takes this long has hung. */
const SECONDS_TO_RUN = 300;

/** The flag with which the linker lists the files that it opened. */
export const traceFlag = (program) => `-Wl,--dependency-file=${program}.linked`;

function prerequisitesIn(file) {
  const words = fs.readFileSync(file, 'utf8').split(/(?<!\\)\s+/);
  return words.filter((word) => word.startsWith('/') && !word.endsWith(':')).map((word) => word.replaceAll('\\ ', ' '));
}

/** Checks where a program's parts came from, given the compiler's dependency files, and then runs the program. */
export async function checkProgram(proof, program, dependencyFiles, variables = {}) {
  const loads = await proof.run(['ldd', program], variables);
  const used = {
    read: dependencyFiles.flatMap(prerequisitesIn),
    linked: prerequisitesIn(`${program}.linked`),
    loaded: loads.match(/\/.*(?= \(0x)/g) ?? [],
  };
  checkOrigins(used, proof);
  // Each program gets an empty folder, so that the files of one don't disturb the next.
  const scratch = `${program}.files`;
  await proof.run(['mkdir', scratch]);
  await proof.run(['env', '-C', scratch, 'timeout', String(SECONDS_TO_RUN), path.resolve(program)], variables);
}
