import path from 'node:path';
import { checkProgram, traceFlag } from './check-program.js';

/** Builds and runs the recipe's program with only the flags that pkg-config gives for the library's own names. */
export async function proveWithPkgConfig(proof) {
  const { folder, recipe, info, form, library, libraries, definitions, run } = proof;
  for (const name of info.pkgConfig) {
    if (!library.files.some((file) => file.endsWith(`/${name}.pc`))) throw new Error(`${name}.pc is not installed.`);
  }
  const variables = {
    PKG_CONFIG_PATH: (await run(['needy', 'pkg-config-path'])).trim(),
    LD_LIBRARY_PATH: libraries.map(({ prefix }) => path.join(prefix, 'lib')).join(':'),
  };
  const kind = form.linkage === 'shared' ? [] : ['--static'];
  const flags = await run(['pkg-config', '--cflags', '--libs', ...kind, ...info.pkgConfig], variables);
  const program = path.join(folder, 'pkg-config-proof');
  const compile = [
    ...(recipe.program.endsWith('.c') ? ['cc', '-std=gnu11'] : ['c++', '-std=gnu++17']),
    ...['-O0', '-MD', '-MF', `${program}.d`, traceFlag(program), '-o', program],
    ...definitions.map((name) => `-D${name}`),
    path.basename(recipe.program),
  ];
  // pkg-config quotes its answer for a shell.
  await run(['sh', '-c', `"$@" ${flags.trim()}`, 'sh', ...compile], variables);
  await checkProgram(proof, program, [`${program}.d`], variables);
}
