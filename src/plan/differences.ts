import { canonicalJson } from '../base/canonical-json.js';
import { describeCompiler } from './describe-compiler.js';

export interface Difference {
  /** Such as `environment.CXXFLAGS`. */
  input: string;
  before: unknown;
  after: unknown;
}

const COMPILER = /^toolchain\.(c|cxx)$/;

/** Lists the inputs in which two keys differ. An input that one of the keys lacks is given as null. */
export function differences(before: unknown, after: unknown, trail: string[] = []): Difference[] {
  if (canonicalJson(before ?? null) === canonicalJson(after ?? null)) return [];
  const isMapping = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && !Array.isArray(value));
  if (!isMapping(before) || !isMapping(after) || areUnlikeCompilers(before, after, trail))
    return [{ input: trail.join('.'), before: before ?? null, after: after ?? null }];
  const [old, current] = [before, after].map((value) => new Map<string, unknown>(Object.entries(value ?? {})));
  const names = [...new Set([...old!.keys(), ...current!.keys()])].sort();
  // A second key is made from the first, so its unmet inputs are no change to the library.
  if (trail.length === 0 && names.includes('unmet')) names.splice(names.indexOf('unmet'), 1);
  return names.flatMap((name) => differences(old!.get(name), current!.get(name), [...trail, name]));
}

/** A pinned compiler, a machine's compiler and no compiler have no members in common, so each is compared as a whole. */
function areUnlikeCompilers(before: unknown, after: unknown, trail: string[]): boolean {
  const kindOf = (identity: unknown): unknown => identity && (identity as { family?: unknown }).family === 'pinned';
  return COMPILER.test(trail.join('.')) && kindOf(before) !== kindOf(after);
}

export function describeDifference({ input, before, after }: Difference): string {
  const show = (value: unknown): string => {
    if (value === null) return 'unset';
    if (COMPILER.test(input)) return describeCompiler(value);
    return JSON.stringify(value).replace(/([0-9a-f]{12})[0-9a-f]{28,}/g, '$1');
  };
  return `${input}: ${show(before)} -> ${show(after)}`;
}
