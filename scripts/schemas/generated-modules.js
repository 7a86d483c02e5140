// The tables repeat a small part of each schema, so that a command which needs only a table does not load the schema.
import { declareTypes } from './type-of.js';

/** Returns the types and tables of `#generated/needs-file`. */
export function needsFileModule(schema) {
  const { properties } = schema.definitions.project;
  const names = properties.type.enum;
  const unknown = ownersIn(properties).find((owner) => !names.includes(owner));
  if (unknown) throw new Error(`${schema.$id}: a key belongs to "${unknown}", which is not in the enum of "type"`);
  return {
    types: [
      "import type { WrittenCaches } from './settings-file.js';",
      ...declareTypes('WrittenNeeds', schema),
      'export type ProjectTypeName = keyof typeof PROJECT_KEYS;',
    ],
    tables: [
      {
        name: 'PROJECT_KEYS',
        about: "Each project type's own keys. The types are in the order of detection.",
        value: ownKeys(names, properties),
      },
      { name: 'COMMON_PROJECT_KEYS', about: 'The keys that every project type takes.', value: commonKeys(properties) },
    ],
  };
}

const CACHE_SCHEME = `export interface CacheScheme {
  kind: CacheKind;
  /** What follows the scheme in a URL. */
  names: 'host' | 'socket' | 'folder';
  /** The connection uses TLS, so it can show a client certificate. */
  tls?: boolean;
  /** Another spelling of a scheme. Hints don't offer an alias. */
  alias?: boolean;
}`;

/** Returns the types and tables of `#generated/settings-file`. */
export function settingsFileModule(schema) {
  const { properties, schemes } = schema.definitions.cache;
  // A backend has no scheme, so only its key names that kind.
  const kinds = [...new Set([...Object.values(schemes).map(({ kind }) => kind), ...ownersIn(properties)])];
  const units = Object.entries(properties).flatMap(([key, { unit, allowsZero = false }]) =>
    unit ? { key, unit, allowsZero } : [],
  );
  return {
    types: [
      ...declareTypes('WrittenSettings', schema),
      'export type CacheKind = keyof typeof CACHE_KEYS;',
      CACHE_SCHEME,
    ],
    tables: [
      { name: 'CACHE_KEYS', about: 'The own keys of each kind of cache.', value: ownKeys(kinds, properties) },
      { name: 'COMMON_CACHE_KEYS', about: 'The keys that every kind of cache takes.', value: commonKeys(properties) },
      {
        name: 'CACHE_SCHEMES',
        about: 'The URL schemes of caches.',
        value: schemes,
        type: 'Record<string, CacheScheme>',
      },
      { name: 'CACHE_UNITS', about: 'The keys that hold a duration or a size.', value: units },
    ],
  };
}

function ownersIn(properties) {
  return Object.values(properties).flatMap(({ belongsTo = [] }) => belongsTo);
}

function ownKeys(owners, properties) {
  const keysOf = (owner) => Object.keys(properties).filter((key) => properties[key].belongsTo?.includes(owner));
  return Object.fromEntries(owners.map((owner) => [owner, keysOf(owner)]));
}

function commonKeys(properties) {
  return Object.keys(properties).filter((key) => !properties[key].belongsTo);
}

/** The module `#generated/recipe-file`: the types of a recipe. */
export function recipeFileModule(schema) {
  const imports =
    "import type { WrittenCmakeNames, WrittenProject, WrittenSystemDependencies } from './needs-file.js';";
  return { types: [imports, ...declareTypes('WrittenRecipe', schema)], tables: [] };
}

/** The module `#generated/tool-file`: the type of a catalogue's toolchain or tool. */
export function toolFileModule(schema) {
  const imports = "import type { WrittenLibrary, WrittenToolchain } from './needs-file.js';";
  return { types: [imports, ...declareTypes('WrittenTool', schema)], tables: [] };
}
