import path from 'node:path';
import { isFile, statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';
import type { Build } from './build.js';

/** Archives keep whole seconds, and those made by forges give files slightly different times. */
const TOLERANCE_MS = 1000;

/** Whether a patch or an edit has changed a file that `configure` or a `Makefile.in` is made from. */
export function hasStaleFiles({ setup: { root, definition, isIncremental }, options }: Build): boolean {
  const at = (name: string): string => path.join(root, name);
  if (isStale(at('configure'), [at('configure.ac')]) || isStale(at('Makefile.in'), [at('Makefile.am')])) return true;
  // In an untouched release, odd times deeper in the tree come from how it was packed, and its files are still right.
  if (definition.patches.length === 0 && !options['post-clean'] && !isIncremental) return false;

  return listTree(root, { skip: (file) => path.basename(file) === '.git' }).some(({ type, file }) => {
    const name = type === 'file' && path.basename(file);
    return name === 'configure'
      ? isConfigureStale(path.dirname(file))
      : name === 'Makefile.in' && isMakefileStale(file);
  });
}

function isConfigureStale(folder: string): boolean {
  const at = (name: string): string => path.resolve(folder, name);
  const own = ['configure.ac', 'configure.in', 'acinclude.m4', 'aclocal.m4'].map(at);
  // Only the macro files that are included count. GMP's assembler sources and Bison's skeletons end in .m4 too.
  const included = own.flatMap((file) =>
    [...textOf(file).matchAll(/\b(?:m4_)?s?include\(\[?([^\])\s]+)/g)].map(([, name]) => at(name!)),
  );
  const inputs = [...own, ...included];
  // A patch may bring its own configure. Unless maintainer mode is off, make would still ask for the maintainer's aclocal.
  const remakesItself = /^\$\(ACLOCAL_M4\): +\$/m.test(textOf(at('Makefile.in')));
  return isStale(at('configure'), inputs) || (remakesItself && isStale(at('aclocal.m4'), inputs));
}

/** Automake lists a Makefile.am and the fragments that it includes in the rule that makes Makefile.in again. */
function isMakefileStale(file: string): boolean {
  const text = textOf(file).replaceAll('\\\n', ' ');
  const folders: Record<string, string> = { srcdir: '.', top_srcdir: pathToTop(text) };
  const rule = /^\$\(srcdir\)\/Makefile\.in:(.*)/m.exec(text)?.[1] ?? '';
  const inputs = [...rule.matchAll(/\$\((srcdir|top_srcdir)\)\/(\S+)/g)].map(([, base, name]) =>
    path.join(path.dirname(file), folders[base!]!, name!),
  );
  return isStale(file, inputs);
}

function pathToTop(makefile: string): string {
  return path.relative(/^subdir = (\S+)/m.exec(makefile)?.[1] ?? '.', '.');
}

function textOf(file: string): string {
  return isFile(file) ? fs.readFileSync(file, 'utf8') : '';
}

function isStale(output: string, inputs: string[]): boolean {
  const madeAtMs = statOf(output)?.mtimeMs;
  return Boolean(madeAtMs) && inputs.some((input) => (statOf(input)?.mtimeMs ?? 0) > madeAtMs! + TOLERANCE_MS);
}
