import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { REPOSITORY } from '../test/helpers/sandbox.ts';

/** Installs packages from conda-forge into `.upstream`, once, and returns the folder of their programs. */
export function condaPrograms(name, packages) {
  const prefix = path.join(fs.realpathSync(path.join(REPOSITORY, '.upstream')), name);
  const options = ['--quiet', '--yes', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
  if (!fs.existsSync(`${prefix}/bin`)) execFileSync('micromamba', ['create', ...options, ...packages]);
  return `${prefix}/bin`;
}
