import path from 'node:path';
import semver from 'semver';
import { wildcardToRegExp } from '../../../base/wildcards.js';
import { isFile } from '../../../host/files.js';
import type { Linkage } from '../../../needs/profile.js';
import type { Guard } from '../guard.js';
import type { Demands, Importing, Option, Request } from '../manifest.js';
import { readJson } from '../read-json.js';

/** A reference as a conanfile has it, such as `zlib/[>=1.2 <2]@user/channel#revision`. */
export interface Requirement {
  reference: string;
  place: string;
  guard: Guard;
  kind: 'library' | 'test' | 'tool' | 'override';
}

/** An option for the packages that match a pattern, such as `boost/*`, `boost` or `*`. */
export interface PackageOption extends Option {
  pattern: string;
}

export const REFERENCE = /^([\w][\w.+-]*)\/(\[[^\]]*\]|[\w.+<>-]+)(?:@([^#\s]*))?(?:#(\S+))?$/;

/** Turns a conanfile's requirements and options into requests. `locked` has the versions in conan.lock. */
export function conanDemands(
  requirements: Requirement[],
  options: PackageOption[],
  locked: Map<string, string>,
  importing: Importing,
): Demands {
  const isFor = (name: string, { pattern }: PackageOption): boolean =>
    wildcardToRegExp(pattern.split('/')[0]!).test(name);
  const isGeneral = ({ pattern }: PackageOption): boolean => /^\*(\/\*)?$/.test(pattern);
  const requests = requirements.flatMap((requirement) => requestFor(requirement, locked, importing) ?? []);
  for (const request of requests) {
    const own = options.filter(
      (option) => isFor(request.name, option) && !(isGeneral(option) && option.name === 'shared'),
    );
    request.linkage = linkageIn(own);
    request.options = own
      .filter(({ name, value }) => name !== 'shared' || value === undefined)
      .map((option) => (isGeneral(option) ? { ...option, reach: 'visible' } : option));
  }
  for (const option of options) {
    const subject = `${option.pattern}:${option.name}`;
    if (isGeneral(option) && !/^(shared|fPIC)$/.test(option.name))
      importing.assume(
        option.place,
        subject,
        'an option for all packages only counts where a recipe has a feature for it',
      );
    else if (!isGeneral(option) && !requests.some(({ name }) => isFor(name, option)))
      importing.lose(
        option.place,
        subject,
        'the option is dropped wherever the conanfile does not require that package itself',
      );
  }
  return { requests, linkage: linkageIn(options.filter(isGeneral)) };
}

function linkageIn(options: PackageOption[]): Linkage | undefined {
  const value = options.findLast(({ name }) => name === 'shared')?.value;
  return value === undefined ? undefined : /^true$/i.test(value) ? 'shared' : 'static';
}

function requestFor(
  { reference, place, guard, kind }: Requirement,
  locked: Map<string, string>,
  importing: Importing,
): Request | undefined {
  const [, name, version = '', channel, revision] = REFERENCE.exec(reference.trim()) ?? [];
  if (!name) {
    importing.lose(place, reference, 'this is not a reference of the form NAME/VERSION');
    return undefined;
  }
  const request: Request = {
    manager: 'conan',
    name,
    place,
    guard: kind === 'test' ? { ...guard, isForTests: true } : guard,
    isTool: kind === 'tool',
    isOverride: kind === 'override',
  };
  const caveats: NonNullable<Request['caveats']> = (request.caveats = []);
  if (channel && channel !== '_/_') {
    caveats.push({
      kind: 'lost',
      place,
      reason: `the package of @${channel} is replaced by the catalogue's recipe, without any changes of its own`,
    });
    request.withoutRecipe = `it is a package of @${channel}, which Needy can't run; declare the library with its source`;
  }
  if (revision)
    caveats.push({
      kind: 'lost',
      place,
      reason: `the revision #${revision} is one of Conan's recipe; needs.lock pins Needy's`,
    });
  if (version === 'system') {
    importing.lose(place, name, 'it stands for what the system has installed, which your build finds as before');
    return undefined;
  }
  if (version === '<host_version>') return request;
  if (!version.startsWith('[')) return { ...request, version };
  if (locked.has(name)) return { ...request, version: locked.get(name) };

  const range = rangeOf(version.slice(1, -1));
  if (!range)
    caveats.push({
      kind: 'lost',
      place,
      reason: `the range ${version} has no equal in semver, so any version will do`,
    });
  if (/include_prerelease(?!=False)/.test(version))
    caveats.push({
      kind: 'lost',
      place,
      reason: 'include_prerelease is dropped; a range takes a prerelease only if it names one',
    });
  return { ...request, range };
}

/** To Conan `>1.2` and `<=1.2` compare with 1.2.0, and to semver with every 1.2.x, so those get their zeros. */
function rangeOf(expression: string): string | undefined {
  const padded = (version: string): string => [...version.split('.'), '0', '0'].slice(0, 3).join('.');
  const range = expression
    .replace(/,\s*(include_prerelease|loose)[^,]*/g, '')
    .replace(/\s*,\s*/g, ' ')
    .replace(/~=/g, '~')
    .replace(/([<>=~^])\s+/g, '$1')
    .replace(
      /(?<=^|\s)(>|<=|=?)(\d+(?:\.\d+)?)(?=\s|$)/g,
      (_, operator: string, version: string) => operator + padded(version),
    )
    .trim();
  return semver.validRange(range) === null ? undefined : range || '*';
}

/** Returns the version of each package in the conan.lock beside a conanfile. */
export function readConanLock(conanfile: string, importing: Importing): Map<string, string> {
  const file = path.join(path.dirname(conanfile), 'conan.lock');
  if (!isFile(file)) return new Map();
  const lock = readJson(file, importing.label(file));
  const nodes = lock.get('graph_lock').get('nodes');
  const entries = [
    ...lock.get('build_requires').items(),
    ...lock.get('requires').items(),
    ...nodes.keys().map((key) => nodes.get(key).get('ref')),
  ];
  const references = entries.map((entry) => REFERENCE.exec(entry.text() ?? '')).filter((match) => match !== null);
  return new Map(references.map(([, name, version]) => [name!, version!]));
}
