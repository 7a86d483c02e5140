import semver from 'semver';
import { type Reading, readTag } from './read-tag.js';

export interface Release {
  tag: string;
  /** In semver's spelling. */
  version: string;
  /** Set if the tag may be something other than a release. It is chosen only if no other tag is in the range. */
  isDoubtful: boolean;
}

/** The tags that name versions, newest first. `names` are what the project may be called in them. */
export function releasesAmong(tags: string[], names: string[]): Release[] {
  const readings = tags.flatMap((tag) => readTag(tag, names) ?? []);
  const best = readings.reduce((least, { rank }) => Math.min(least, rank), Infinity);
  const own = readings.filter(({ rank }) => rank === best);
  const former = best === 0 ? underFormerNames(readings, own) : [];
  return [
    // A date follows each of json-c's releases, but in other projects it marks a nightly build.
    ...own.map(({ tag, version, isDated }) => ({ tag, version, isDoubtful: isDated })),
    ...former.map(({ tag, version }) => ({ tag, version, isDoubtful: true })),
  ].sort((a, b) => semver.rcompare(a.version, b.version) || b.tag.localeCompare(a.tag, 'en', { numeric: true }));
}

/**
 * A project that was renamed has tags with another prefix, such as polarssl-1.2.0 in Mbed TLS. So has a project that
 * tags its parts. A prefix is taken for a former name if it was given up by the time of the first tag of the project's own.
 */
function underFormerNames(readings: Reading[], own: Reading[]): Reading[] {
  const others = readings.filter(({ rank }) => rank === 1);
  const first = semver.sort(own.map(({ version }) => version))[0]!;
  const stillUsed = new Set(others.filter(({ version }) => semver.gt(version, first)).map(({ prefix }) => prefix));
  return others.filter(({ prefix }) => !stillUsed.has(prefix));
}

/** A prerelease matches only a range that names one. */
export function newestIn<T extends Release>(releases: T[], range = '*'): T | undefined {
  const matching = releases.filter(({ version }) => semver.satisfies(version, range));
  return matching.find(({ isDoubtful }) => !isDoubtful) ?? matching[0];
}

/** The whole version that a tag names, with any part that semver has no place for, as in 1.1.1w. */
export function versionOfTag(tag: string, names: string[]): string | undefined {
  return readTag(tag, names)?.whole;
}

/** What a library's tags may begin with. */
export function projectNames(library: string, url: string): string[] {
  const repository = /([^/:]+?)(\.git)?\/*$/.exec(url)?.[1] ?? library;
  const names = [repository, library].flatMap((name) => [`lib${name}`, name, name.replace(/^lib(?=.)/i, '')]);
  // The major version in a name may be left out of a tag, as in libxml2's LIBXML_2_5_1.
  return [...names, ...names.map((name) => name.replace(/(?<=[a-z])\d+$/i, ''))];
}
