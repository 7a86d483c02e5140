export interface ReadVersion {
  /** As recipes spell it, such as 1.3, 1.1.1w or 2024.07.02. */
  version: string;
  /** Its first three numbers, as semver requires. */
  semver: string;
  /** False if something was cut off, such as the end of 2.0-rc1. */
  isWhole: boolean;
}

/** Reads a manager's version. Returns undefined for a text such as `cci.20230101`, which names no release. */
export function readVersion(text: string): ReadVersion | undefined {
  const [, numbers, rest] = /^v?(\d{4}-\d\d-\d\d|\d+(?:\.\d+)*(?:[a-z]$)?)(.*)$/.exec(text) ?? [];
  if (!numbers) return undefined;
  const version = numbers.replaceAll('-', '.');
  const semver = [...version.split('.').map((part) => parseInt(part, 10)), 0, 0].slice(0, 3).join('.');
  return { version, semver, isWhole: rest === '' };
}
