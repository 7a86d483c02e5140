import path from 'node:path';
import { withSlashes } from '../../base/paths.js';
import type { Recipe } from '../../needs/catalogue/recipe.js';
import { isInRange, versionInTag } from '../../needs/catalogue/versions.js';
import type { WrittenLibrary } from '../../needs/definitions.js';
import { storedUrl } from '../../sources/git.js';
import type { Importing, Request } from './manifest.js';
import type { Match } from './match-recipe.js';
import { readVersion } from './read-version.js';

/** Returns the keys that say which version of a library to take, and from where. */
export function chooseSource(request: Request, match: Match | undefined, importing: Importing): WrittenLibrary {
  const { source, place, name } = request;
  if (!source) return { version: rangeFor(request, match!.recipe, importing) };

  const address = (url: string): string => {
    if (storedUrl(url) !== url)
      importing.lose(place, name, "the login in its URL is left out; it goes in git's credential helper or ~/.netrc");
    return path.isAbsolute(url) ? fromRoot(url, importing) : storedUrl(url);
  };
  let own: WrittenLibrary;
  if ('directory' in source) own = { directory: address(source.directory) };
  else if ('repository' in source) own = { repository: address(source.repository), commit: source.commit };
  else {
    const checksum = source.checksum?.toLowerCase();
    const isUsable = /^(md5:[0-9a-f]{32}|sha1:[0-9a-f]{40}|sha256:[0-9a-f]{64}|sha512:[0-9a-f]{128})$/.test(
      checksum ?? '',
    );
    if (checksum && !isUsable)
      importing.lose(place, name, `Needy can't check ${checksum}, so it pins the checksum of the first download`);
    const mirrors = source.mirrors?.length ? source.mirrors.map(address) : undefined;
    own = { download: address(source.download), checksum: isUsable ? checksum : 'lock', mirrors };
  }
  if (!match) return own;

  const { recipe, isUpstream } = match;
  const tag =
    own.commit ??
    (own.checksum === 'lock'
      ? /\/archive\/(?:refs\/tags\/)?([^/]+?)\.(?:zip|tar\.gz)$/.exec(own.download!)?.[1]
      : undefined);
  const release = isUpstream && tag ? releaseOf(recipe, tag) : undefined;
  if (release) return { version: exactly(release, recipe) };
  if (!isUpstream)
    importing.assume(
      place,
      name,
      `its source is not the one that the recipe ${recipe.name} names, and the recipe is used for it; if it is another library, remove "recipe"`,
    );
  const ofAsset = isUpstream ? /\/releases\/download\/([^/]+)\//.exec(own.download ?? '')?.[1] : undefined;
  const told = readVersion(request.version ?? releaseOf(recipe, ofAsset ?? '') ?? '');
  return { recipe: recipe.name, ...own, version: told?.isWhole ? told.version : undefined };
}

/** Spells a path relative to the needs file. Braces are doubled, because Needy would read them as fields. */
export function fromRoot(file: string, { root }: Importing): string {
  return withSlashes(path.relative(root, file))
    .replace(/^(?!\.\.\/)/, './')
    .replace(/[{}]/g, '$&$&');
}

/** Returns the version that a tag stands for, if the recipe would lead from that version back to the same tag. */
function releaseOf({ written }: Recipe, tag: string): string | undefined {
  const patternAt = (version: string): string =>
    written.cases?.findLast(({ source, when }) => source?.tag && isInRange(version, when.version ?? '*'))?.source
      ?.tag ??
    written.source.tag ??
    '{version}';
  const proven = Object.entries(written.proven ?? {}).find(([, { commit }]) => commit === tag);
  if (proven) return proven[0];
  for (const pattern of [written, ...(written.cases ?? [])].map(({ source }) => source?.tag ?? '{version}')) {
    const version = versionInTag(pattern, tag);
    if (version && patternAt(version) === pattern && !isSkipped(written, version)) return version;
  }
  return undefined;
}

function isSkipped({ source }: Recipe['written'], version: string): boolean {
  return source.skip !== undefined && isInRange(version, source.skip);
}

/** A range of fewer than three numbers would also take later releases, so it gets its zeros. */
function exactly(version: string, { written }: Recipe): string {
  return /^\d+(\.\d+)?$/.test(version) && written.source.repository ? readVersion(version)!.semver : version;
}

function rangeFor({ version: given, range, place, name }: Request, recipe: Recipe, importing: Importing): string {
  if (given === undefined) return range ?? '*';
  const isDate = (text: string): boolean => /^(19|20)\d\d/.test(text);
  const [proven] = Object.keys(recipe.written.proven ?? {});
  // Conan writes a date as one number, and some upstreams put dots or dashes in it.
  const read = readVersion(
    /^\d{4}\.\d\d?\.\d/.test(proven ?? '') ? given.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1.$2.$3') : given,
  );
  if (!read || (proven && /^\d{4}-|^\d{8}/.test(given) && !isDate(proven))) {
    importing.lose(
      place,
      name,
      `${given} names a snapshot and no release, so any version will do; for that snapshot, give its "commit"`,
    );
    return '*';
  }
  if (isSkipped(recipe.written, read.version)) {
    importing.lose(place, name, `the recipe can't build ${given}, so a later version is taken`);
    return `>=${read.semver}`;
  }
  if (!read.isWhole) importing.assume(place, name, `the version ${given} is written as ${read.version}`);
  return exactly(read.version, recipe);
}
