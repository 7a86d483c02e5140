import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const COMPILER_FILES = /^\/usr\/(lib\/gcc|include\/([^/]+\/)?c\+\+)\/|\/lib(stdc\+\+|gcc_s|atomic|gomp|quadmath)\.so/;
const LIBRARY = /^(lib.+?)(-[\d.]+)?\.(a|so)(\.[\d.]+)?$/;

let platformFiles;

/** Says whether a file belongs to the compiler, the C library or the kernel. */
function isToolchain(file) {
  platformFiles ??= new Set(
    execFileSync('dpkg-query', ['-S', '/usr/include/stdio.h', '/usr/include/linux/types.h'], { encoding: 'utf8' })
      .match(/^\S+(?=: )/gm)
      .flatMap((name) => [name, name.replace(/^libc6-dev/, 'libc6')])
      .flatMap((name) => execFileSync('dpkg-query', ['-L', name], { encoding: 'utf8' }).split('\n'))
      .filter((listed) => fs.existsSync(listed))
      .map((listed) => fs.realpathSync(listed)),
  );
  return COMPILER_FILES.test(file) || platformFiles.has(file);
}

const stemOf = (file) => LIBRARY.exec(path.basename(file))?.[1];
const isShared = (file) => LIBRARY.exec(path.basename(file))?.[3] === 'so';

/** Says whether a file of the system is a copy of a header or a library that the workspace has. */
function hasTwin(file, installed) {
  if (stemOf(file)) return installed.some((own) => stemOf(own) === stemOf(file));
  const name = /^\/usr\/(?:local\/)?include\/(?:[^/]+-linux-gnu\w*\/)?(.*)/.exec(file)?.[1];
  return name !== undefined && installed.some((own) => own.endsWith(`/include/${name}`));
}

/**
 * Throws unless a program was made from the workspace's copy of the library, in the linkage that was asked for.
 * `used` has the files that the compiler read, that the linker opened and that the program loads.
 */
export function checkOrigins(used, { folder, recipe, library, libraries, linkage }) {
  const [read, linked, loaded] = [used.read, used.linked, used.loaded].map((files) =>
    [...new Set(files)].filter((file) => fs.existsSync(file)).map((file) => fs.realpathSync(file)),
  );
  const installed = libraries.flatMap(({ files }) => files);
  const programSaysSo = /^\/\/ Uses the system: \S/m.test(fs.readFileSync(recipe.program, 'utf8'));
  const mayUseSystem = programSaysSo || libraries.some(({ declaresSystem }) => declaresSystem);
  const foreign = [...new Set([...read, ...linked, ...loaded])]
    .filter((file) => !file.startsWith(`${folder}/`) && !isToolchain(file))
    .filter((file) => !mayUseSystem || hasTwin(file, installed));
  if (foreign.length > 0) throw new Error(`The program uses files of the system:\n${foreign.slice(0, 10).join('\n')}`);

  const own = (files) => files.filter((file) => file.startsWith(`${library.prefix}/`));
  if (own(read).length === 0) throw new Error(`The program includes no header from ${library.prefix}.`);
  if (linkage === undefined) return;
  if (!own(linked).some(stemOf)) throw new Error(`The program links no library from ${library.prefix}.`);
  const shared = own([...linked, ...loaded]).find(isShared);
  if (linkage === 'static' && shared) throw new Error(`The library should be static, but the program uses ${shared}.`);
  if (linkage === 'shared' && own(loaded).length === 0) {
    throw new Error(`The library should be shared, but the program loads nothing from ${library.prefix}.`);
  }
}
