import { ExplorerSync } from 'cosmiconfig/dist/ExplorerSync.js';
import validate from '#validators/needyconfig';
import schema from '../../schemas/needyconfig.schema.json';
import { conform } from '../documents/conform.js';
import { Document } from '../documents/document.js';
import { readText } from '../documents/read-text.js';
import type { CacheOptions } from './cache-spec.js';
import { checkCaches } from './check-caches.js';

export interface SettingsFile {
  document: Document;
  values: Record<string, unknown> & { 'build-caches'?: (string | CacheOptions)[] };
}

export function parseSettings(text: string, label: string): SettingsFile {
  const document = new Document(text, (line) => ({ place: `${label}:${line}` }));
  const values = conform<SettingsFile['values']>(document, [schema], validate);
  checkCaches(values['build-caches'], document);
  return { document, values };
}

/** Undefined for an empty file. */
export function readSettingsFile(file: string, label: string): SettingsFile | undefined {
  // cosmiconfig's factory function first looks for settings of its own in the working directory, and would run a
  // .config/config.js or fail on a package.json that has nothing to do with Needy. Its explorer alone does not.
  const explorer = new ExplorerSync({
    moduleName: 'needy',
    searchPlaces: [],
    searchStrategy: 'none',
    loaders: { default: () => parseSettings(readText(file, label), label) },
    transform: (result: unknown) => result,
    cache: false,
    ignoreEmptySearchPlaces: false,
    metaConfigFilePath: null,
    mergeImportArrays: true,
    mergeSearchPlaces: false,
  });
  return explorer.load(file)?.config as SettingsFile | undefined;
}
