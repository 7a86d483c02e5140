import path from 'node:path';
import { isFile, statOf } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';
import type { Build } from './build.js';

/**
 * A smaller difference in times is ignored, because archives keep whole seconds, and the archives that forges make give
 * their files slightly different times.
 */
const TOLERANCE_MS = 1000;

/** Whether a patch or an edit has changed a file that `configure` or a `Makefile.in` is made from. */
export function hasStaleFiles({ setup: { root, definition, isIncremental }, options }: Build): boolean {
  const at = (name: string): string => path.join(root, name);
  if (isStale(at('configure'), [at('configure.ac')]) || isStale(at('Makefile.in'), [at('Makefile.am')])) return true;
  // Subfolders are checked only if the source may have been changed. In an untouched release, odd times there come from
  // how the release was packed, and its generated files are still right.
  if (definition.patches.length + definition.recipePatches.length === 0 && !options['post-clean'] && !isIncremental)
    return false;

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
  // Only the .m4 files that are included count, because GMP's assembler sources and Bison's skeletons end in .m4 too.
  const included = own.flatMap((file) =>
    [...textOf(file).matchAll(/\b(?:m4_)?s?include\(\[?([^\])\s]+)/g)].map(([, name]) => at(name!)),
  );
  const inputs = [...own, ...included];
  // A patch may bring a fresh configure and leave aclocal.m4 stale. Unless maintainer mode is off, make would then try
  // to run the maintainer's version of aclocal.
  const remakesItself = /^\$\(ACLOCAL_M4\): +\$/m.test(textOf(at('Makefile.in')));
  return isStale(at('configure'), inputs) || (remakesItself && isStale(at('aclocal.m4'), inputs));
}

/**
 * Whether a Makefile.in is older than its Makefile.am or an included fragment. Automake lists those inputs in the rule
 * that regenerates Makefile.in.
 */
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
