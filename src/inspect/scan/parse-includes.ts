import { withoutComments } from '../../toolchain/without-comments.js';

export interface Include {
  header: string;
  quoted: boolean;
  /** The file asks `__has_include` first, so it does without. */
  optional?: boolean;
}

/** Every `#include` that is not in a comment or a branch that is plainly dead. `computed` says that a macro names one. */
export function parseIncludes(source: string): { includes: Include[]; computed: boolean } {
  const code = withoutComments(source);
  const asked = [...code.matchAll(/__has_include(?:_next)?\s*\(\s*[<"]([^>"\n]+)/g)].map(([, header]) => header);
  /** For each open `#if`: whether this branch is dead, and whether an earlier one was surely taken. */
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
