import { canonicalJson } from '../base/canonical-json.js';

export interface Difference {
  /** Such as `environment.CXXFLAGS`. */
  input: string;
  before: unknown;
  after: unknown;
}

/** Lists the inputs in which two keys differ. An input that one of the keys lacks is given as null. */
export function differences(before: unknown, after: unknown, trail: string[] = []): Difference[] {
  if (canonicalJson(before ?? null) === canonicalJson(after ?? null)) return [];
  const isMapping = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && !Array.isArray(value));
  if (!isMapping(before) || !isMapping(after))
    return [{ input: trail.join('.'), before: before ?? null, after: after ?? null }];
  const [old, current] = [before, after].map((value) => new Map<string, unknown>(Object.entries(value ?? {})));
  const names = [...new Set([...old!.keys(), ...current!.keys()])].sort();
  // A second key is made from the first, so its unmet inputs are no change to the library.
  if (trail.length === 0 && names.includes('unmet')) names.splice(names.indexOf('unmet'), 1);
  return names.flatMap((name) => differences(old!.get(name), current!.get(name), [...trail, name]));
}

export function describeDifference({ input, before, after }: Difference): string {
  const show = (value: unknown): string =>
    value === null ? 'unset' : JSON.stringify(value).replace(/([0-9a-f]{12})[0-9a-f]{28,}/g, '$1');
  return `${input}: ${show(before)} -> ${show(after)}`;
}
