import path from 'node:path';
import semver from 'semver';
import { suggest } from '../../../base/suggest.js';
import { wildcardToRegExp } from '../../../base/wildcards.js';
import { isFile, readState } from '../../../host/files.js';
import { type Guard, isAboutTests, type Truth, UNGUARDED } from '../guard.js';
import type { Importing, Manifest, Request } from '../manifest.js';
import type { Platform } from '../platforms.js';
import { type JsonValue, readJson } from '../read-json.js';
import { presetValues } from '../read-presets.js';
import { readVersion } from '../read-version.js';
import { type BaselineVersion, findBaseline } from './find-baseline.js';
import { holdsOn } from './platform-expression.js';
import { readTriplets } from './read-triplets.js';

const VERSION_KEYS = ['version', 'version-semver', 'version-date', 'version-string'];
const DEPENDENCY_KEYS = ['name', 'features', 'default-features', 'host', 'platform', 'version>='];
const MANIFEST_KEYS = [
  ...['dependencies', 'features', 'default-features', 'overrides', 'builtin-baseline'],
  ...['vcpkg-configuration', 'configuration', 'name', 'port-version', 'supports', ...VERSION_KEYS],
  ...['description', 'summary', 'documentation', 'homepage', 'license', 'maintainers', 'contacts'],
];

/** Reads vcpkg.json, with the configuration, triplets and baseline that go with it. */
export async function readVcpkg(file: string, importing: Importing): Promise<Manifest> {
  const [folder, label] = [path.dirname(file), importing.label(file)];
  const manifest = readJson(file, label);
  loseUnknownKeys(manifest, MANIFEST_KEYS, importing);
  const configuration = configurationOf(manifest, folder, importing);
  const baselineCommit =
    configuration.get('default-registry').get('baseline').text() ?? manifest.get('builtin-baseline').text();
  const baselineOf = await findBaseline(folder, baselineCommit, importing);
  const originOf = findOrigins(configuration, folder, importing);
  const linkages = readTriplets(folder, textsOf(configuration.get('overlay-triplets')), importing);
  // A system without a triplet gets static libraries anyway, so static triplets need no condition.
  const isAllStatic = linkages.size > 0 && ![...linkages.values()].includes('shared');
  const overrides = new Map(
    manifest
      .get('overrides')
      .items()
      .map((each) => [nameOf(each), each]),
  );

  function requestFor(dependency: JsonValue, guard: Guard, holds: (entry: JsonValue) => Truth): Request {
    const [name, { place }] = [nameOf(dependency), dependency];
    const get = (key: string): JsonValue => fieldOf(dependency, key);
    const features = get('features')
      .items()
      .filter((each) => holds(each) !== false)
      .map(nameOf);
    const origin = originOf(name);
    const request: Request = {
      manager: 'vcpkg',
      name,
      place,
      guard,
      features: features.filter((feature) => feature !== 'core'),
      hasDefaultFeatures: (get('default-features').flag() ?? true) && !features.includes('core'),
      isTool: get('host').flag() ?? false,
      caveats: [],
    };
    if (origin) {
      const reason = `${origin.description} is not carried over, and the catalogue's recipe is used in its place`;
      request.caveats!.push({ kind: 'lost', place: origin.place, reason });
      request.withoutRecipe = `it comes from ${origin.description}, which Needy can't run; declare the library with its source`;
    }
    const override = overrides.get(name);
    if (override) return { ...request, version: versionOf(override) };
    const known = origin ? (origin.version === undefined ? undefined : { version: origin.version }) : baselineOf(name);
    return withVersion(request, get('version>=').text()?.replace(/#\d+$/, ''), known);
  }

  function requestsOn(platform: Platform): Request[] {
    const linkage = linkages.get(platform.system);
    const holds = (entry: JsonValue): Truth =>
      holdsOn(fieldOf(entry, 'platform'), platform, linkage && linkage === 'static');
    const requests: Request[] = [];
    const features = manifest.get('features');
    const addFeature = (feature: JsonValue | string, guard: Guard, above: string[]): void => {
      const name = typeof feature === 'string' ? feature : nameOf(feature);
      if (typeof feature !== 'string' && name !== 'core' && !features.get(name).isPresent)
        throw feature.error('is not a feature of this project', suggest(name, features.keys()));
      const isForTests = guard.isForTests || isAboutTests(name);
      if (!above.includes(name)) addAll(features.get(name), { ...guard, isForTests }, [...above, name]);
    };
    const addAll = (owner: JsonValue, outer: Guard, above: string[]): void => {
      for (const dependency of owner.get('dependencies').items()) {
        if (typeof dependency.value !== 'string') loseUnknownKeys(dependency, DEPENDENCY_KEYS, importing);
        const [truth, expression] = [holds(dependency), fieldOf(dependency, 'platform').text()];
        const guard = truth ? outer : { ...outer, doubts: [`"platform": "${expression}"`] };
        if (truth === false) excluded.set(dependency.place, nameOf(dependency));
        else reached.add(dependency.place);
        if (truth === false) continue;
        if (nameOf(dependency) !== manifest.get('name').text()) requests.push(requestFor(dependency, guard, holds));
        else
          for (const own of fieldOf(dependency, 'features').items())
            if (holds(own) !== false) addFeature(own, guard, above);
      }
    };

    addAll(manifest, UNGUARDED, []);
    const defaults = manifest
      .get('default-features')
      .items()
      .filter((each) => holds(each) !== false);
    for (const feature of defaults) addFeature(feature, UNGUARDED, []);
    for (const name of features.keys().filter((each) => !defaults.map(nameOf).includes(each)))
      addFeature(name, isAboutTests(name) ? UNGUARDED : { ...UNGUARDED, switches: { [name]: true } }, []);
    for (const [name, override] of overrides) {
      if (![...requests.map((request) => request.name), ...excluded.values()].includes(name))
        requests.push({
          manager: 'vcpkg',
          name,
          place: override.place,
          guard: UNGUARDED,
          version: versionOf(override),
          isOverride: true,
        });
    }
    return requests;
  }

  const [reached, excluded] = [new Set<string>(), new Map<string, string>()];
  return {
    label,
    read: (platform) => ({
      requests: requestsOn(platform),
      linkage: isAllStatic ? 'static' : linkages.get(platform.system),
    }),
    finish() {
      for (const [place, name] of excluded)
        if (!reached.has(place)) importing.lose(place, name, 'its platform is none that Needy has a target for');
    },
  };
}

/** vcpkg takes the lowest version that is at least the baseline's and at least the minimum. */
function withVersion(request: Request, minimum: string | undefined, known: BaselineVersion | undefined): Request {
  const { place } = request;
  const [least, given] = [minimum, known?.version].map((text) => (text ? readVersion(text)?.semver : undefined));
  if (known && !(least && given && semver.lt(given, least))) {
    if (known.doubt) request.caveats!.push({ kind: 'assumed', place, reason: known.doubt });
    return { ...request, version: known.version };
  }
  if (known) return { ...request, version: minimum };
  const reason = `the version that vcpkg's baseline gives is unknown without VCPKG_ROOT or vcpkg_installed, so ${least ? 'any from the minimum on' : 'any'} will do`;
  request.caveats!.push({ kind: 'assumed', place, reason });
  if (minimum && (!least || /^\d{4}-/.test(minimum))) {
    request.caveats!.push({
      kind: 'lost',
      place,
      reason: `the minimum ${minimum} is vcpkg's name for a snapshot, and no release's number`,
    });
    return request;
  }
  return { ...request, range: least && `>=${least}` };
}

interface Origin {
  description: string;
  place: string;
  version?: string | undefined;
}

/** Returns a way to ask whether a port comes from an overlay or a registry other than vcpkg's own. */
function findOrigins(
  configuration: JsonValue,
  folder: string,
  importing: Importing,
): (port: string) => Origin | undefined {
  const overlays = [
    ...configuration
      .get('overlay-ports')
      .items()
      .map((each) => ({ text: each.text() ?? '', place: each.place })),
    ...presetValues(folder, 'VCPKG_OVERLAY_PORTS', importing),
    {
      text: importing.context.environment.VCPKG_OVERLAY_PORTS?.replaceAll(path.delimiter, ';') ?? '',
      place: 'VCPKG_OVERLAY_PORTS',
    },
  ].flatMap(({ text, place }) =>
    text
      .split(';')
      .filter(Boolean)
      .map((each) => ({ at: path.resolve(folder, each), place })),
  );
  for (const { at, place } of overlays)
    importing.lose(
      place,
      importing.label(at),
      'Needy can\'t run overlay ports; their changes go in "patches", "project" or a recipe of your own',
    );

  return (port) => {
    for (const { at, place } of overlays) {
      for (const candidate of [path.join(at, port), at]) {
        const own = readState<Record<string, string>>(path.join(candidate, 'vcpkg.json'));
        if (candidate === at ? own?.name !== port : !own && !isFile(path.join(candidate, 'portfile.cmake'))) continue;
        const version = VERSION_KEYS.map((key) => own?.[key]).find(Boolean);
        return { description: `the overlay port ${importing.label(candidate)}`, place, version };
      }
    }
    const claims = (each: JsonValue): boolean =>
      textsOf(each.get('packages')).some((name) => wildcardToRegExp(name).test(port));
    const registry = configuration.get('registries').items().find(claims) ?? configuration.get('default-registry');
    const address = registry.get('repository').text() ?? registry.get('path').text();
    if (!address || /\bmicrosoft\/vcpkg(\.git)?\/?$/i.test(address)) return undefined;
    return { description: `the port in the registry ${address}`, place: registry.place };
  };
}

function configurationOf(manifest: JsonValue, folder: string, importing: Importing): JsonValue {
  const file = path.join(folder, 'vcpkg-configuration.json');
  if (isFile(file)) return readJson(file, importing.label(file));
  return manifest.get(manifest.get('configuration').isPresent ? 'configuration' : 'vcpkg-configuration');
}

function loseUnknownKeys(object: JsonValue, known: string[], importing: Importing): void {
  for (const key of object.keys().filter((each) => !known.includes(each)))
    importing.lose(object.get(key).place, key, `this key is unknown; ${suggest(key, known)}`);
}

/** A dependency or a feature is an object, or only a name, whose other fields are then absent. */
function fieldOf(entry: JsonValue, key: string): JsonValue {
  return typeof entry.value === 'string' ? entry.absent() : entry.get(key);
}

function nameOf(entry: JsonValue): string {
  const name = typeof entry.value === 'string' ? entry.value : entry.get('name').text();
  if (!name) throw entry.error('has no name', 'add "name"');
  if (!/^[\w.+-]+$/.test(name))
    throw entry.error(`has the invalid name "${name}"`, 'features and versions go in keys of their own');
  return name;
}

function versionOf(override: JsonValue): string {
  const version = VERSION_KEYS.map((key) => override.get(key).text()).find(Boolean);
  if (!version) throw override.error('has no version', 'add "version"');
  return version.replace(/#\d+$/, '');
}

function textsOf(list: JsonValue): string[] {
  return list.items().map((each) => each.text() ?? '');
}
