import semver from 'semver';
import { memo } from '../base/memo.js';

export interface Reading {
  tag: string;
  /** The version, spelled as semver requires. */
  version: string;
  /** The version with any part that semver can't express, such as a letter or a fourth number. Otherwise `version`. */
  whole: string;
  /** What stands before the number, without the project's name and without punctuation. */
  prefix: string;
  /**
   * 0 for a tag of the project itself, 1 for a tag of a subproject, and 2 for a tag whose version is a single number.
   */
  rank: number;
  /** Whether a date, and nothing else, follows the number. */
  isDated: boolean;
}

/** The words that say nothing but "version", as in `releases/`, `VER-`, FFmpeg's `n` and OpenLDAP's `REL_ENG_`. */
const PLAIN_WORDS = '(?:releases?|releng|rel|version|ver|stable|tags?|[vrn])';
const PLAIN_PREFIX = new RegExp(`^${PLAIN_WORDS}{0,2}$`);
/** SDL tags its prereleases as `prerelease-2.29.2`, and curl as `rc-8_13_0-1`. */
const PRERELEASE_PREFIX = /^(prerelease|preview|pre|alpha|beta|rc)v?$/;

/** A word after the number that only says that this is a release. Nettle adds the date. */
const RELEASE_WORD = /^([-_.]?(release|stable|final|ga|lts|rtm)([-_.]\d{8})?)?$/i;
/**
 * Matches a suffix that marks a later release of the same number, as in 1.1.1w, 1.0.2za, 9.6p1 and 1.10.0-patch1, or
 * that gives build metadata after a `+`.
 */
const PATCH_LEVEL = /^(z?[a-z]|[-_.]?(p|pl|patch|post|u)[-_.]?\d+|\+.*)$/i;
const DATE = /^[-_](19|20)\d\d(-?)[01]\d\2[0-3]\d$/;

/** Each name's pattern is compiled once, because a repository may have thousands of tags to try against every name. */
const PATTERNS = new Map<string, RegExp>();

/** Finds the version in a tag, or returns undefined. `names` are the names by which the tag may call the project. */
export function readTag(tag: string, names: string[]): Reading | undefined {
  const rest = withoutName(tag, names);
  const match = [/\d+(\.\d+)+/, /\d+(_\d+)+/, /\d+(-\d+)+/, /\d+/].map((pattern) => pattern.exec(rest)).find(Boolean);
  if (!match) return undefined;
  const numbers = match[0].split(/\D/).map(Number);
  const prefix = rest
    .slice(0, match.index)
    .replace(/[-_./@]/g, '')
    .toLowerCase();
  const suffix = rest.slice(match.index + match[0].length).replace(RELEASE_WORD, '');

  const isDated = DATE.test(suffix);
  const isLater = isDated || PATCH_LEVEL.test(suffix);
  const stage = PRERELEASE_PREFIX.exec(prefix)?.[1];
  const labels = `${stage ?? ''} ${isLater ? '' : suffix}`.toLowerCase().match(/[a-z]+|[1-9]\d*|0(?!\d)/g) ?? [];
  const prerelease = labels.length > 0 ? `-${labels.join('.')}` : '';
  const version = [...numbers, 0, 0].slice(0, 3).join('.') + prerelease;
  if (!semver.valid(version)) return undefined;

  const level = isLater
    ? suffix
        .toLowerCase()
        .replace(/^_(?=p\d)/, '')
        .replaceAll('_', '-')
    : '';
  const whole = isLater || numbers.length > 3 ? match[0].replace(/\D/g, '.') + level + prerelease : version;
  const rank = numbers.length === 1 && !/^v\d+$/.test(tag) ? 2 : PLAIN_PREFIX.test(prefix) ? 0 : 1;
  return { tag, version, whole, prefix, rank, isDated };
}

/**
 * Removes the project's name from a tag. A name may end in a digit, as in pcre2_10_47, and would be read as a version.
 */
function withoutName(tag: string, names: string[]): string {
  const lengths = names.map((name) => memo(PATTERNS, name, () => patternFor(name)).exec(tag)?.[0].length ?? 0);
  return tag.slice(Math.max(0, ...lengths));
}

function patternFor(name: string): RegExp {
  // A tag may punctuate the name differently. For example, c-ares has the tag cares-1_19_1.
  const spelling = name
    .replace(/(?<=[a-z])[-_.]+(?=[a-z])/gi, '')
    .replace(/[^a-z\d]/gi, '\\$&')
    .replace(/(?<=[a-z])(?=[a-z])/gi, '[-_.]?');
  // In lcms2.16, the last digit of the name lcms2 is also the major version, so that digit must stay in the tag.
  const end = /\d$/.test(name) ? '(?!\\d|\\.\\d)' : `(?=[^a-z]|${PLAIN_WORDS})`;
  return new RegExp(`^(?:${PLAIN_WORDS}[-_./])?${spelling}${end}`, 'i');
}
