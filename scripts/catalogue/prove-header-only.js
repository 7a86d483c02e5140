import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { parse, stringify } from 'yaml';
import { filesIn } from './work-folder.js';

const COMPILERS = [
  { CC: 'gcc', CXX: 'g++' },
  { CC: 'clang', CXX: 'clang++' },
];

/** Returns the mode and content of each installed file, by its path. */
function describeInstalled(prefix) {
  const describe = (file) => {
    const stats = fs.lstatSync(file);
    if (stats.isSymbolicLink()) return fs.readlinkSync(file);
    return `${stats.mode} ${createHash('sha256').update(fs.readFileSync(file)).digest('hex')}`;
  };
  const named = filesIn(prefix).map((file) => [path.relative(prefix, file), file]);
  const isNeedys = (name) => name === 'needy.status' || name.startsWith('.needy/');
  return new Map(named.filter(([name]) => !isNeedys(name)).map(([name, file]) => [name, describe(file)]));
}

/**
 * Builds a header-only library with GCC and then with Clang, in one place, and throws unless both install the same
 * files. The compilers are given to this library alone, so that its dependencies are not built again.
 */
export async function proveHeaderOnly({ recipe, folder, run, library }) {
  const file = path.join(folder, 'needs.yaml');
  const needs = parse(fs.readFileSync(file, 'utf8'));
  const installed = [];
  for (const environment of COMPILERS) {
    Object.assign(needs.libraries[recipe.name], { 'header-only': true, project: { environment } });
    fs.writeFileSync(file, stringify(needs));
    await run(['needy', 'satisfy', recipe.name]);
    installed.push(describeInstalled(library.prefix));
  }
  const [gcc, clang] = installed;
  const differing = [...new Set([...gcc.keys(), ...clang.keys()])].filter((name) => gcc.get(name) !== clang.get(name));
  if (differing.length > 0) {
    throw new Error(`The recipe is header-only, but GCC and Clang install different files: ${differing.join(', ')}`);
  }
}
