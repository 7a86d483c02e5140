import semver from 'semver';

/** A version as recipes spell it. Upstreams use two to four numbers, dates with leading zeros, and letters as in 1.1.1w. */
const VERSION = /^\d+(\.\d+)*[a-z]?$/;
const FIELD = /\{(\w+)(?::([^}]*))?\}/g;
const NUMBERS = ['major', 'minor', 'patch'];
const LOOSE = { loose: true };

export function isVersion(text: string): boolean {
  return VERSION.test(text);
}

export function isRange(text: string): boolean {
  return isVersion(text) || semver.validRange(text, LOOSE) !== null;
}

/** Tells whether a range is one version that semver can't spell, such as 1.1.1w. */
function isExact(range: string): boolean {
  return isVersion(range) && !/^\d+(\.\d+){0,2}$/.test(range);
}

/** Tells whether a version is in a range. Only its first three numbers count, unless the range is one whole version. */
export function isInRange(version: string, range: string): boolean {
  if (isExact(range)) return version === range;
  const [major = 0, minor = 0, patch = 0] = version.split('.').map((part) => parseInt(part, 10));
  return semver.satisfies(`${major}.${minor}.${patch}`, range, LOOSE);
}

/** Tells whether some version could be in both ranges. */
export function overlap(a: string, b: string): boolean {
  if (isExact(a)) return isInRange(a, b);
  return isExact(b) ? isInRange(b, a) : semver.intersects(a, b, LOOSE);
}

/** The lowest version that a range allows. */
export function lowestIn(range: string): string {
  return isVersion(range) ? range : (semver.minVersion(range, LOOSE)?.version.replace(/-.*/, '') ?? '0');
}

export function newestFirst(versions: string[]): string[] {
  return versions.toSorted((a, b) => b.localeCompare(a, 'en', { numeric: true }));
}

/** Fills a version into a recipe's `tag` or `download`. */
export function spellVersion(pattern: string, version: string): string {
  return pattern.replace(FIELD, (_, name: string, separator: string | undefined) =>
    name === 'version' ? version.replaceAll('.', separator ?? '.') : (version.split('.')[NUMBERS.indexOf(name)] ?? '0'),
  );
}

/** The reverse of `spellVersion`: the version that a tag stands for, or undefined if the tag is of another form. */
export function versionInTag(pattern: string, tag: string): string | undefined {
  // Any run of numbers in the tag may be the version. It is if spelling it gives the tag back.
  const numbers = tag.match(/\d+(?:[a-z](?![a-z\d]))?/g) ?? [];
  const runs = numbers.flatMap((_, start) =>
    numbers.slice(start).map((_, end) => numbers.slice(start, start + end + 1)),
  );
  return runs
    .map((run) => run.join('.'))
    .find((version) => isVersion(version) && spellVersion(pattern, version) === tag);
}

export function unknownFieldIn(pattern: string): string | undefined {
  return [...pattern.matchAll(FIELD)].find(([, name]) => name !== 'version' && !NUMBERS.includes(name!))?.[0];
}
