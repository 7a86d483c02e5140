/** A script has given Needy something that its contract doesn't allow. */
export class ContractBroken extends Error {}

/**
 * Returns a Lua string or number as text, as Lua itself would convert it. Throws ContractBroken for any other value.
 */
export function textOf(value: LuaValue, what = 'a value'): string {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString();
  throw new ContractBroken(`${what} must be a string`);
}

export function bytesOfString(value: LuaValue, what?: string): Buffer {
  return Buffer.from(value instanceof Uint8Array ? value : textOf(value, what));
}

export function listOf(value: LuaValue, what: string): string[] {
  if (!Array.isArray(value)) throw new ContractBroken(`${what} must be a list of strings`);
  return value.map((item) => textOf(item, `each item of ${what}`));
}

export function tableOf(value: LuaValue, what: string): Record<string, LuaValue> {
  if (Array.isArray(value)) return Object.fromEntries(value.map((item, index) => [index + 1, item]));
  if (!value || typeof value !== 'object' || value instanceof Uint8Array)
    throw new ContractBroken(`${what} must be a table`);
  return value;
}

/**
 * A Lua value in JavaScript. A string that is not UTF-8 becomes a Buffer. An empty table, or a table with the keys 1 to
 * n, becomes an array.
 */
export type LuaValue =
  undefined | null | boolean | number | string | Uint8Array | LuaValue[] | { [key: string]: LuaValue };
