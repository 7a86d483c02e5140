import { NeedyError } from '../base/errors.js';
import { wildcardToRegExp } from '../base/wildcards.js';
import { namesIn } from '../host/files.js';
import * as fs from '../host/fs.js';
import { listTree } from '../host/list-tree.js';

/**
 * Removes the files that a library's `keep` does not choose. The last pattern that matches a file decides, and a pattern
 * that begins with "!" drops it. If the first pattern drops files, the files that no pattern matches stay.
 */
export function keepOnly(root: string, patterns: string[]): void {
  if (patterns.length === 0) return;
  const rules = patterns.map((text) => ({
    keeps: !text.startsWith('!'),
    test: wildcardToRegExp(text.replace(/^!/, '')),
  }));
  for (const { path, file, type } of listTree(root).reverse()) {
    if (rules.findLast(({ test }) => test.test(path))?.keeps ?? !rules[0]!.keeps) continue;
    if (type !== 'directory') fs.unlinkSync(file);
    else if (namesIn(file).length === 0) fs.rmdirSync(file);
  }
  if (namesIn(root).length === 0)
    throw new NeedyError('source', '"keep" leaves no file', { hint: 'write paths from the top, such as bin/tool' });
}
