import path from 'node:path';
import { isFile } from '../../host/files.js';
import type { Importing } from './manifest.js';
import { type JsonValue, readJson } from './read-json.js';

export interface PresetValue {
  text: string;
  place: string;
}

/** Returns every value that the configure presets in a folder give to a cache variable, in order. */
export function presetValues(folder: string, variable: string, importing: Importing): PresetValue[] {
  const seen = new Set<string>();
  const valuesIn = (file: string): JsonValue[] => {
    if (seen.has(file) || !isFile(file)) return [];
    seen.add(file);
    const presets = readJson(file, importing.label(file));
    const included = presets.get('include').items();
    const own = presets.get('configurePresets').items();
    return [
      ...own.map((preset) => preset.get('cacheVariables').get(variable)),
      ...included.flatMap((other) => valuesIn(path.resolve(path.dirname(file), other.text() ?? ''))),
    ];
  };
  return valuesIn(path.join(folder, 'CMakePresets.json'))
    .map((value) => (typeof value.value === 'object' ? value.get('value') : value))
    .filter(({ isPresent }) => isPresent)
    .map((value) => ({ text: String(value.value).replaceAll('${sourceDir}', folder), place: value.place }));
}
