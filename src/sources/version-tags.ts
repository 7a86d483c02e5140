import semver from 'semver';
import { type Reading, readTag } from './read-tag.js';

export interface Release {
  tag: string;
  /** The version, spelled as semver requires. */
  version: string;
  /**
   * Set if the tag may be something other than a release. A doubtful tag is chosen only if no other tag is in the
   * range.
   */
  isDoubtful: boolean;
}

/** Returns the tags that name versions, newest first. `names` are the names by which a tag may call the project. */
export function releasesAmong(tags: string[], names: string[]): Release[] {
  const readings = tags.flatMap((tag) => readTag(tag, names) ?? []);
  const best = readings.reduce((least, { rank }) => Math.min(least, rank), Infinity);
  const own = readings.filter(({ rank }) => rank === best);
  const former = best === 0 ? underFormerNames(readings, own) : [];
  return [
    // Every release tag of json-c ends in a date, but in other projects a date marks a nightly build.
    ...own.map(({ tag, version, isDated }) => ({ tag, version, isDoubtful: isDated })),
    ...former.map(({ tag, version }) => ({ tag, version, isDoubtful: true })),
  ].sort((a, b) => semver.rcompare(a.version, b.version) || b.tag.localeCompare(a.tag, 'en', { numeric: true }));
}

/**
 * Returns the tags from before a project was renamed, such as polarssl-1.2.0 in Mbed TLS. The tags of a subproject have
 * another prefix too. So a prefix counts as a former name only if none of its versions is higher than the lowest
 * version under the project's own name.
 */
function underFormerNames(readings: Reading[], own: Reading[]): Reading[] {
  const others = readings.filter(({ rank }) => rank === 1);
  const first = semver.sort(own.map(({ version }) => version))[0]!;
  const stillUsed = new Set(others.filter(({ version }) => semver.gt(version, first)).map(({ prefix }) => prefix));
  return others.filter(({ prefix }) => !stillUsed.has(prefix));
}

/**
 * Returns the newest release in the range, preferring releases that are not doubtful. `releases` must be sorted newest
 * first. A prerelease matches only a range that names a prerelease.
 */
export function newestIn<T extends Release>(releases: T[], range = '*'): T | undefined {
  const matching = releases.filter(({ version }) => semver.satisfies(version, range));
  return matching.find(({ isDoubtful }) => !isDoubtful) ?? matching[0];
}

/** Returns the version in a tag, including any part that semver can't express, such as the letter in 1.1.1w. */
export function versionOfTag(tag: string, names: string[]): string | undefined {
  return readTag(tag, names)?.whole;
}

/** Returns the names that a library's tags may begin with, derived from the library's name and its repository's. */
export function projectNames(library: string, url: string): string[] {
  const repository = /([^/:]+?)(\.git)?\/*$/.exec(url)?.[1] ?? library;
  const names = [repository, library].flatMap((name) => [`lib${name}`, name, name.replace(/^lib(?=.)/i, '')]);
  // A tag may leave out the number at the end of a name, as in libxml2's LIBXML_2_5_1.
  return [...names, ...names.map((name) => name.replace(/(?<=[a-z])\d+$/i, ''))];
}
