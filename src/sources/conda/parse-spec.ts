import { NeedyError } from '../../base/errors.js';
import { escapeRegExp } from '../../base/replace-path.js';
import { beginsWith, compareVersions } from './compare-versions.js';

export interface Spec {
  text: string;
  name: string;
  matches(record: { version: string; build: string }): boolean;
}

/** Reads a spec such as `cmake`, `gcc=14`, `zlib >=1.2,<2` or `python 3.12.* *_cpython`. */
export function parseSpec(text: string): Spec {
  const tight = text
    .trim()
    .replace(/\s*([,|])\s*/g, '$1')
    .replace(/([<>=~!])\s+/g, '$1');
  const [, name, rest = ''] = /^([\w.+-]+)\s*([^[\]():]*)$/.exec(tight) ?? [];
  if (name === undefined)
    throw new NeedyError('source', `Needy's own resolver cannot read the spec "${text}"`, {
      hint: 'put micromamba on PATH, or write NAME, NAME=VERSION or NAME>=VERSION',
    });
  const [range = '*', build] = rest.split(/\s+|(?<=[\w*])=(?!=)/).filter(Boolean);
  // Before a build, "=1.2" is that very version. Alone, it is any version that begins so.
  const choices = (build ? range.replace(/^=(?!=)/, '') : range).split('|').map((all) => all.split(','));
  const builds = globOf(build ?? '*');
  return {
    text,
    name: name.toLowerCase(),
    matches: (record) =>
      builds.test(record.build) && choices.some((all) => all.every((each) => holds(each, record.version))),
  };
}

function globOf(pattern: string): RegExp {
  return new RegExp(`^${pattern.split('*').map(escapeRegExp).join('.*')}$`);
}

function holds(condition: string, version: string): boolean {
  const [, operator = '', bound = '', star] = /^([<>=!~]*)(.*?)(\.?\*)?$/.exec(condition)!;
  if (bound === '') return true;
  if (bound.includes('*')) return globOf(bound + (star ?? '')).test(version);
  const order = compareVersions(version, bound);
  const isSame = star || operator === '=' ? beginsWith(version, bound) : order === 0;
  switch (operator) {
    case '>=':
      return order >= 0;
    case '>':
      return order > 0;
    case '<=':
      return order <= 0;
    case '<':
      return order < 0;
    case '!=':
      return !isSame;
    case '~=':
      return order >= 0 && beginsWith(version, bound.replace(/\.[^.]*$/, ''));
    default:
      return isSame;
  }
}
