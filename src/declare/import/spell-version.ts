/**
 * Turns a manager's version into one that semver reads as exactly that version. `isWhole` is false if a part was cut
 * off, such as the letter of 1.1.1w. Returns undefined for a text such as `cci.20230101`, which names no release.
 */
export function spellVersion(text: string): { version: string; isWhole: boolean } | undefined {
  const [, numbers, rest = ''] = /^v?(\d{4}-\d\d-\d\d|\d+(?:\.\d+){0,2})(.*)$/.exec(text) ?? [];
  if (!numbers) return undefined;
  const version = [...numbers.split(/[.-]/).map(Number), 0, 0].slice(0, 3).join('.');
  if (/^-(alpha|beta|rc|pre)[a-z\d.]*$/i.test(rest)) return { version: version + rest, isWhole: true };
  return { version, isWhole: /^(\.0)*$/.test(rest) };
}
