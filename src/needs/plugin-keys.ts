import path from 'node:path';
import { COMMON_PROJECT_KEYS } from '#generated/needs-file';
import { NeedyError } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { booleanOf, BooleanWord, type Document, type ValuePath } from '../documents/document.js';
import { isFile, namesIn } from '../host/files.js';
import { PROJECT_KEYS, PROJECT_TYPE_NAMES, type WrittenNeeds } from './definitions.js';

/** The keys that choose the files for a plugin's `discover`. */
export const SCAN_KEYS = ['scan_dir', 'extensions', 'exclude_dirs', 'exclude_files', 'exclude_paths'];

/** In a written project, this marks the keys that are a plugin's own. */
export const CONFIG_PREFIX = 'config:';

/** Each project plugin's script, by its name. */
export function findPlugins(folder: string): Map<string, string> {
  const scripts = namesIn(folder).filter((name) => /^[^.].*\.lua$/.test(name) && isFile(path.join(folder, name)));
  // Needy 0.1.0 had no type "prebuilt", so a plugin may have that name. The plugin then takes the type's place.
  const clash = scripts.find(
    (name) => name !== 'prebuilt.lua' && Object.hasOwn(PROJECT_KEYS, path.basename(name, '.lua')),
  );
  if (clash)
    throw new NeedyError('invalid-file', `${path.join(folder, clash)} has the name of a built-in project type`, {
      hint: 'rename it',
    });
  return new Map(scripts.map((name) => [path.basename(name, '.lua'), path.join(folder, name)]));
}

/**
 * Takes plugins' names and keys out of the document, because the schema would refuse them. Returns a function that puts
 * them back into the validated value.
 */
export function setPluginKeysAside(document: Document, plugins: string[]): (written: WrittenNeeds) => void {
  const aside: { at: ValuePath; key: string; value: unknown }[] = [];
  const casesOf = (project: Map<unknown, unknown>): Map<unknown, unknown>[] =>
    [...mapOf(project.get('conditionals')).values()].flatMap((cases) => [...mapOf(cases).values()].map(mapOf));
  const usesPlugin = (project: Map<unknown, unknown>, depth = 0): boolean =>
    plugins.includes(project.get('type') as string) ||
    (depth < 8 && casesOf(project).some((inner) => usesPlugin(inner, depth + 1)));

  /**
   * Returns a copy without the plugin's keys, since a YAML alias may share the original with a library of another type.
   */
  function strip(project: unknown, at: ValuePath, isPlugin: boolean): unknown {
    if (!(project instanceof Map) || at.length > 30) return project;
    const kept = new Map(project as Map<unknown, unknown>);
    for (const [key, value] of kept) {
      const name = String(key);
      if (
        name === 'type' &&
        typeof value === 'string' &&
        (plugins.includes(value) || !Object.hasOwn(PROJECT_KEYS, value))
      ) {
        if (!plugins.includes(value))
          throw document.error(
            [...at, name],
            `cannot be "${value}"`,
            suggest(value, [...PROJECT_TYPE_NAMES, ...plugins]),
          );
        aside.push({ at, key: 'plugin', value });
        kept.set(key, 'custom');
      } else if (
        isPlugin
          ? !COMMON_PROJECT_KEYS.some((common) => common === name) &&
            !(project.get('type') && !plugins.includes(project.get('type') as string))
          : SCAN_KEYS.includes(name)
      ) {
        aside.push({
          at,
          key: CONFIG_PREFIX + name,
          value: plain(value, () => document.error([...at, name], 'is too large or too deeply nested')),
        });
        kept.delete(key);
      } else if (name === 'type') aside.push({ at, key: 'plugin', value: undefined });
      else if (name === 'conditionals')
        kept.set(
          key,
          mapValues(value, (cases, subject) =>
            mapValues(cases, (inner, label) => strip(inner, [...at, name, subject, label], isPlugin)),
          ),
        );
    }
    return kept;
  }

  const top = mapOf(document.value);
  if (plugins.length > 0 && top.has('libraries')) {
    const stripLibrary = (library: unknown, name: string): unknown =>
      mapValues(library, (value, key) =>
        key === 'project' ? strip(value, ['libraries', name, key], usesPlugin(mapOf(value))) : value,
      );
    top.set('libraries', mapValues(top.get('libraries'), stripLibrary));
  }
  return (written) => {
    for (const { at, key, value } of aside)
      at.reduce<Record<string, unknown>>((outer, step) => outer[step] as Record<string, unknown>, written)[key] = value;
  };
}

function mapOf(value: unknown): Map<unknown, unknown> {
  return value instanceof Map ? (value as Map<unknown, unknown>) : new Map();
}

function mapValues(value: unknown, change: (member: unknown, key: string) => unknown): unknown {
  if (!(value instanceof Map)) return value;
  return new Map([...mapOf(value)].map(([key, member]) => [key, change(member, String(key))]));
}

/**
 * A plugin's values have no schema, so a word that reads exactly as a number or a boolean is converted to that type.
 */
function plain(root: unknown, tooLarge: () => Error): unknown {
  let budget = 10_000;
  const convert = (value: unknown, depth: number): unknown => {
    if (budget-- < 0 || depth > 16) throw tooLarge();
    if (value instanceof BooleanWord) return booleanOf(value.text);
    if (Array.isArray(value)) return value.map((item) => convert(item, depth + 1));
    if (value instanceof Map)
      return Object.fromEntries([...mapOf(value)].map(([key, member]) => [String(key), convert(member, depth + 1)]));
    return typeof value === 'string' && /^-?\d/.test(value) && String(Number(value)) === value ? Number(value) : value;
  };
  return convert(root, 0);
}
