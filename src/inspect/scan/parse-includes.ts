import { withoutComments } from '../../toolchain/without-comments.js';

export interface Include {
  header: string;
  quoted: boolean;
  /** Set if the file tests for the header with `__has_include`, and so can be compiled without the header. */
  optional?: boolean;
}

/**
 * Finds every `#include` of a source file, except in comments and in branches such as `#if 0`. `computed` is true if
 * some `#include` takes its file name from a macro.
 */
export function parseIncludes(source: string): { includes: Include[]; computed: boolean } {
  const code = withoutComments(source);
  const asked = [...code.matchAll(/__has_include(?:_next)?\s*\(\s*[<"]([^>"\n]+)/g)].map(([, header]) => header);
  /**
   * For each open `#if`: whether the current branch is never compiled, and whether some branch so far is always taken.
   */
  const open: { isDead: boolean; isSettled: boolean }[] = [];
  const includes: Include[] = [];
  let computed = false;
  for (const [, directive = '', rest = ''] of code.matchAll(/^[ \t]*#[ \t]*(\w+)[ \t]*(.*)/gm)) {
    if (directive.startsWith('if')) open.push({ isDead: false, isSettled: false });
    const branch = open.at(-1);
    if (directive === 'endif') open.pop();
    else if (branch && /^(if|el)/.test(directive)) {
      const constant = directive.endsWith('if') ? /^\(?\s*(0|false|1|true)\s*\)?\s*$/.exec(rest)?.[1] : undefined;
      branch.isDead = branch.isSettled || constant === '0' || constant === 'false';
      branch.isSettled ||= constant === '1' || constant === 'true';
    } else if (/^(include(_next)?|import)$/.test(directive) && !open.some(({ isDead }) => isDead)) {
      const [, angled, quoted] = /^<([^>]+)>|^"([^"]+)"/.exec(rest) ?? [];
      const header = angled ?? quoted;
      if (header === undefined) computed = true;
      else includes.push({ header, quoted: quoted !== undefined, ...(asked.includes(header) && { optional: true }) });
    }
  }
  return { includes, computed };
}
