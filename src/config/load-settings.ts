import path from 'node:path';
import type { Context } from '../base/context.js';
import { NeedyError } from '../base/errors.js';
import { ancestors } from '../base/paths.js';
import { isFile } from '../host/files.js';
import { type CacheSpec, cacheSpecs, expandVariables } from './cache-spec.js';
import type { SettingsFile } from './read-settings-files.js';
import { SETTING_NAMES, type SettingName, SETTINGS, type SettingValues } from './settings-table.js';
import { defaultCacheFolder, homeFolder, NO_HOME, resolveUserPath, userSettingsFolder } from './user-folders.js';

export interface Settings extends SettingValues {
  'build-caches': CacheSpec[];
  /** The settings files that were read, including imported files. */
  files: string[];
  /** Each value as it was written, and where. */
  sources: Record<SettingName, { text: string; origin: string }>;
}

/** One place that settings come from. */
interface Layer {
  base: string;
  caches: CacheSpec[];
  read(name: SettingName): string | undefined;
  origin(name: SettingName): string;
  invalid(name: SettingName, hint: string): NeedyError;
}

/**
 * Loads the settings that apply in a folder. Strongest first, they come from flags, variables, each .needyconfig from
 * the folder up, the user's own file, and defaults. A file's imports rank just below that file.
 */
export async function loadSettings(folder: string, flags: Partial<SettingValues>, context: Context): Promise<Settings> {
  const { environment } = context;
  const variableCaches = environment.NEEDY_BUILD_CACHES?.split(/[\s,]+/).filter(Boolean);
  const found = settingsFiles(folder, context);
  const read = found.length > 0 ? (await import('./read-settings-files.js')).readSettingsFiles(found, context) : [];
  const layers: Layer[] = [
    plainLayer(
      context,
      (name) => flags[name]?.toString(),
      () => 'a flag',
    ),
    {
      ...plainLayer(
        context,
        (name) => environment[SETTINGS[name].variable] || undefined,
        (name) => SETTINGS[name].variable,
      ),
      caches: cacheSpecs(variableCaches, context.directory, 'NEEDY_BUILD_CACHES'),
    },
    ...read.map((file) => fileLayer(file, context)),
    plainLayer(
      context,
      (name) => (name === 'cache.directory' ? defaultCacheFolder(environment) : SETTINGS[name].fallback),
      () => 'default',
    ),
  ];

  const values: Record<string, unknown> = {};
  const sources = {} as Settings['sources'];
  for (const name of SETTING_NAMES) {
    const layer = layers.find((candidate) => candidate.read(name) !== undefined)!;
    const text = layer.read(name)!;
    const value = SETTINGS[name].kind.parse(text);
    if (value === undefined) throw layer.invalid(name, `give ${SETTINGS[name].kind.example}`);
    const resolve = (file: string): string => file && resolveUserPath(file, layer.base, environment);
    values[name] = !SETTINGS[name].kind.isPath ? value : Array.isArray(value) ? value.map(resolve) : resolve(text);
    sources[name] = { text, origin: layer.origin(name) };
  }
  if (values['cache.enabled'] && (values['cache.directory'] as string).startsWith(NO_HOME)) {
    values['cache.enabled'] = false;
    sources['cache.enabled'] = { text: 'false', origin: 'no home folder' };
    context.emit({
      type: 'warning',
      message: 'this user has no home folder, so there is no local cache',
      hint: 'set NEEDY_CACHE_DIR or HOME',
    });
  }
  const files = [...new Set([...found, ...read.map(({ file }) => file)])];
  return { ...(values as SettingValues), 'build-caches': layers.flatMap((layer) => layer.caches), files, sources };
}

/** Returns the path of the user's own settings file, which may not exist. */
export function userSettingsFile(context: Context): string {
  return path.join(userSettingsFolder(context.environment), 'config.yaml');
}

// cosmiconfig's own search can't take this function's place:
// - It looks for files through node:fs and calls our loader only for a file that it finds. The observer would not hear of
//   an absent file, so a shortcut would miss a .needyconfig that is created later.
// - It stops at the first file, while Needy merges them all, and it passes over a file that it may not read.
// - It takes the user's folder from process.env rather than from the context, and looks there for config.js too.
// - A run that has no settings file would have to load it.
function settingsFiles(folder: string, context: Context): string[] {
  const files = [...ancestors(folder), homeFolder(context.environment)].map((above) =>
    path.join(above, '.needyconfig'),
  );
  return [...new Set([...files, userSettingsFile(context)])].filter(isFile);
}

function plainLayer(context: Context, read: Layer['read'], origin: Layer['origin']): Layer {
  const invalid: Layer['invalid'] = (name, hint) =>
    new NeedyError('usage', `${origin(name)} cannot be "${read(name)}"`, { hint });
  return { base: context.directory, caches: [], read, origin, invalid };
}

function fileLayer({ file, label, document, values }: SettingsFile, context: Context): Layer {
  const read: Layer['read'] = (name) => expandVariables(valueAt(values, name), context.environment, label);
  const base = path.dirname(file);
  return {
    base,
    caches: cacheSpecs(values['build-caches'], base, label),
    read,
    origin: () => label,
    invalid: (name, hint) => document.error(name.split('.'), `cannot be "${read(name)}"`, hint),
  };
}

function valueAt(values: SettingsFile['values'], name: SettingName): string | undefined {
  const value = name.split('.').reduce<unknown>((outer, key) => (outer as Record<string, unknown>)?.[key], values);
  return Array.isArray(value) ? value.join('\n') : (value as string | number | boolean | undefined)?.toString();
}
