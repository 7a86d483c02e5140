/** Decides, from the key that holds two lists, whether the later list is added to the earlier one or replaces it. */
type AddsUp = (key: string) => boolean;

/** Puts later keys on top of earlier ones. Mappings are merged key by key, and a single value replaces the earlier one. */
export function mergeKeys<T extends object>(earlier: T, later: T, addsUp: AddsUp = () => true): T {
  const merged = { ...earlier } as Record<string, unknown>;
  for (const [key, value] of Object.entries(later) as [string, unknown][]) {
    const before = Object.hasOwn(merged, key) ? merged[key] : undefined;
    if (value === undefined) continue;
    if (Array.isArray(before) && Array.isArray(value)) merged[key] = addsUp(key) ? before.concat(value) : value;
    else merged[key] = isMapping(before) && isMapping(value) ? mergeKeys(before, value, addsUp) : value;
  }
  return merged as T;
}

function isMapping(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
