// Runs on install, and before packing.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { publishGeneratedTypes } from './schemas/publish-generated-types.js';

const root = path.dirname(import.meta.dirname);
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: ['ignore', 2, 2] });

// For a global install from a git URL, npm prepares its clone without installing the build tools.
if (!fs.existsSync(path.join(root, 'node_modules', 'esbuild'))) {
  const flags = ['--global=false', '--location=project', `--prefix=${root}`, '--include=dev', '--ignore-scripts'];
  node(process.env.npm_execpath, 'ci', ...flags);
}

node('scripts/build.js');
const declarations = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly'];
node('node_modules/typescript/bin/tsc', ...declarations, '--outDir', 'dist/types');
publishGeneratedTypes(root);

// In that same case npm links its temporary clone where the package is about to be unpacked, then deletes the clone.
const { npm_config_global_prefix: prefix = '', _PACOTE_NO_PREPARE_: isLinking } = process.env;
const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'needy');
const isLinkedHere = fs.existsSync(installed) && fs.realpathSync(installed) === root;
if (!isLinking && isLinkedHere && path.basename(root).startsWith('git-clone')) {
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}
